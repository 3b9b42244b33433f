"use client";

import type { ReactNode } from "react";
import type { InputOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { call } from "../api/call";
import { useConversationStore } from "../conversation/store";
import { refresh } from "../conversation/use-live-runs";
import { ConfirmDialog } from "../ui/dialog";

export interface StateFile {
  name: string;
  state: InputOf<"replaceState">["state"];
}

/** Asks before the state gives way to a file's or, without one, to a fresh team's. */
export function ReplaceStateDialog({ file, onClose }: { file?: StateFile | undefined; onClose(): void }): ReactNode {
  const store = useConversationStore();
  async function confirm(): Promise<Failure | undefined> {
    const id = store.getState().session?.id ?? "";
    const { error } = await (file ? call("replaceState", { id, state: file.state }) : call("resetState", { id }));
    if (error) return error;
    onClose();
    await refresh(store);
    return undefined;
  }
  return (
    <ConfirmDialog
      title={file ? `Load ${file.name}?` : "Reset this session?"}
      description={`The team forgets this conversation${file ? ", and goes on from the file" : ""}. You can still read the messages, and the session keeps its files.`}
      onClose={onClose}
      action={file ? "Load" : "Reset"}
      onConfirm={confirm}
    />
  );
}
