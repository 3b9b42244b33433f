"use client";

import type { ReactNode } from "react";
import type { StoreApi } from "zustand";
import type { InputOf } from "@/lib/api/types";
import type { Replacement } from "../api/answers";
import { call, reported } from "../api/call";
import { type ConversationState, useConversationStore } from "../conversation/store";
import { refresh } from "../conversation/use-live-runs";
import { ConfirmDialog } from "../ui/dialog";

export interface StateFile {
  name: string;
  state: InputOf<"replaceState">["state"];
}

async function replaceState(store: StoreApi<ConversationState>, file: StateFile | undefined): Promise<void> {
  const id = store.getState().session?.id;
  if (!id) return;
  const request = file ? call("replaceState", { id, state: file.state }) : call("resetState", { id });
  if ((await reported(request)).error) return;
  await refresh(store);
  const cause: Replacement["cause"] = file ? "upload" : "reset";
  store.setState(({ replacements, session }) => ({
    replacements: [...replacements, { cause, at: session ? Date.parse(session.updatedAt) : Date.now() }],
  }));
}

/** Asks before the state gives way to a file's or, without one, to a fresh team's. */
export function ReplaceStateDialog({ file, onClose }: { file?: StateFile | undefined; onClose(): void }): ReactNode {
  const store = useConversationStore();
  function confirm(): void {
    onClose();
    void replaceState(store, file);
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
