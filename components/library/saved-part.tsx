"use client";

import { Braces, Pencil, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { connectionOf } from "@/lib/config/connections/connection";
import type { LibraryPart, PartUser } from "../api/answers";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { EditModelDialog } from "../models/edit-model-dialog";
import { refreshLibrary } from "../parts/use-library";
import { IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { formatCount, formatList } from "../ui/format";
import { PartDialog } from "./part-dialog";
import { PartRow } from "./part-row";

function consequenceOfDeleting(users: PartUser[]): string {
  if (!users.length) return "It leaves the palette. No team changes.";
  const list = formatList(users.map(({ name }) => name));
  return `It is used by ${list}. ${users.length === 1 ? "That team keeps" : "Each keeps"} a copy, and goes on working.`;
}

/** `users` are the teams that link to a model. */
export function SavedPart({ part, users = [] }: { part: LibraryPart; users?: PartUser[] }): ReactNode {
  const router = useRouter();
  const [dialog, setDialog] = useState<"connection" | "json" | "delete">();
  const { name, component } = part;

  const close = (): void => setDialog(undefined);

  /** An edit that is cancelled may have met another tab's change, which the row should then show. */
  function endEdit(): void {
    close();
    router.refresh();
  }

  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deletePart", { id: part.id }));
    if (failure) return failure;
    endEdit();
    void refreshLibrary();
  }

  return (
    <PartRow
      name={name}
      component={component}
      note={users.length ? `In ${formatCount(users.length, "team")}` : undefined}
    >
      {connectionOf(component) && (
        <IconButton label={`Edit or test ${name}`} onClick={() => setDialog("connection")}>
          <Pencil />
        </IconButton>
      )}
      <IconButton label={`Edit ${name} as JSON`} onClick={() => setDialog("json")}>
        <Braces />
      </IconButton>
      <IconButton label={`Delete ${name}`} onClick={() => setDialog("delete")}>
        <Trash2 />
      </IconButton>
      {dialog === "connection" && <EditModelDialog model={part} onClose={endEdit} />}
      {dialog === "json" && <PartDialog part={part} onClose={endEdit} />}
      {dialog === "delete" && (
        <ConfirmDialog
          title={`Delete ${name}?`}
          description={consequenceOfDeleting(users)}
          onConfirm={remove}
          onClose={close}
        />
      )}
    </PartRow>
  );
}
