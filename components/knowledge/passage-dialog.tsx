"use client";

import { type ReactNode, useState } from "react";
import type { ItemOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { call } from "../api/call";
import { useEditBase } from "../api/use-edit-base";
import { FormDialog } from "../ui/dialog";
import { TextArea } from "../ui/form";

export type Passage = ItemOf<"listPassages">;

const DELETED: Failure = {
  code: "not_found",
  message: "This passage was deleted somewhere else; cancel, or add your text as a new entry.",
};

interface PassageDialogProps {
  collection: string;
  passage: Passage;
  onClose(): void;
}

/** Render it outside the passage's row, which goes when another tab deletes the passage or its file. */
export function PassageDialog({ collection, passage, onClose }: PassageDialogProps): ReactNode {
  const [content, setContent] = useState(passage.content);
  const [isDeleted, setIsDeleted] = useState(false);
  const { base, action, noteFailure } = useEditBase(passage.content);

  async function save(): Promise<Failure | undefined> {
    if (isDeleted) return (await call("addPassage", { collection, content })).error;
    const { error } = await call("changePassage", { collection, id: passage.id, content, edited: base });
    noteFailure(error);
    if (error?.code !== "not_found") return error;
    setIsDeleted(true);
    return DELETED;
  }

  return (
    <FormDialog
      title="Edit passage"
      description="Agents find the new text once it has been indexed. Your own file is not touched."
      isWide
      action={isDeleted ? "Add as a new entry" : action}
      onSubmit={save}
      onClose={onClose}
    >
      <TextArea aria-label="Passage" dir="auto" value={content} onChange={({ target }) => setContent(target.value)} />
    </FormDialog>
  );
}
