"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import type { ItemOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import type { SourceView } from "../api/answers";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { fetchAnswer } from "../api/queries";
import { useEditBase } from "../api/use-edit-base";
import { Button, IconButton } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/dialog";
import { TextArea } from "../ui/form";
import { useLeaveGuard } from "../ui/use-leave-guard";

interface PassageEditorProps {
  content: string;
  onSave(content: string, edited: string | undefined): Promise<Failure | undefined>;
  onClose(): void;
}

function PassageEditor({ content, onSave, onClose }: PassageEditorProps): ReactNode {
  const [draft, setDraft] = useState(content);
  const [failure, setFailure] = useState<Failure>();
  const { base, action, noteFailure } = useEditBase(content);
  useLeaveGuard(draft !== content);

  async function save(): Promise<void> {
    const error = await onSave(draft, base);
    noteFailure(error);
    if (error) setFailure(error);
    else onClose();
  }

  return (
    <li className="grid grid-cols-1 gap-2 py-2.5 pr-2">
      <TextArea
        autoFocus
        aria-label="Passage"
        dir="auto"
        value={draft}
        onChange={({ target }) => setDraft(target.value)}
      />
      {failure && <Callout tone="error">{failure.message}</Callout>}
      <div className="flex justify-end gap-2">
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="primary" onClick={save}>
          {action}
        </Button>
      </div>
    </li>
  );
}

interface PassageItemProps {
  passage: ItemOf<"listPassages">;
  /** `null` deletes it. */
  onChange(content: string | null, edited?: string): Promise<Failure | undefined>;
}

function PassageItem({ passage: { content, page }, onChange }: PassageItemProps): ReactNode {
  const [isEditing, setIsEditing] = useState(false);
  const [isConfirmingDelete, setIsConfirmingDelete] = useState(false);
  if (isEditing) return <PassageEditor content={content} onSave={onChange} onClose={() => setIsEditing(false)} />;
  return (
    <li className="flex items-start py-1.5 pr-2">
      <p dir="auto" className="min-w-0 grow whitespace-pre-wrap py-1 pr-2 wrap-anywhere">
        {content}
      </p>
      {page !== null && <span className="shrink-0 py-1.25 pr-1 text-muted text-sm">Page {page}</span>}
      <IconButton label="Edit passage" onClick={() => setIsEditing(true)}>
        <Pencil />
      </IconButton>
      <IconButton label="Delete passage" onClick={() => setIsConfirmingDelete(true)}>
        <Trash2 />
      </IconButton>
      {isConfirmingDelete && (
        <ConfirmDialog
          title="Delete this passage?"
          description="Agents will no longer find it."
          onConfirm={async () => (await onChange(null)) ?? setIsConfirmingDelete(false)}
          onClose={() => setIsConfirmingDelete(false)}
        />
      )}
    </li>
  );
}

interface PassageListProps {
  collection: string;
  source: SourceView;
  onChange(): void;
}

export function PassageList({ collection, source, onChange }: PassageListProps): ReactNode {
  const input = { collection, source: source.id };
  const {
    data,
    error,
    hasNextPage,
    fetchNextPage,
    refetch: reload,
  } = useInfiniteQuery({
    queryKey: ["listPassages", input, "pages"],
    queryFn: ({ pageParam: cursor, signal }) => fetchAnswer("listPassages", { ...input, cursor }, signal),
    initialPageParam: "0",
    getNextPageParam: ({ next }) => next,
  });
  const items = data?.pages.flatMap((page) => page.items);
  useEffect(() => {
    if (error) toast.error(error.message);
  }, [error]);

  // Entries may be added elsewhere, which the count shows.
  const counted = useRef(source.passages);
  useEffect(() => {
    if (source.passages > counted.current) void reload();
    counted.current = source.passages;
  }, [reload, source.passages]);

  async function change(id: number, content: string | null, edited?: string): Promise<Failure | undefined> {
    const pending = call("changePassage", { collection, id, content, edited });
    const failure = content === null ? await deleted(pending) : (await pending).error;
    if (failure?.code === "conflict") await reload();
    if (failure) return failure;
    await reload();
    onChange();
  }

  return (
    <div className="max-h-120 overflow-y-auto border-t bg-sunken pl-4 sm:pl-10">
      {!items && <p className="py-2.5 text-muted">Loading…</p>}
      <ul aria-label={`Passages of ${source.name}`} className="divide-y">
        {items?.map((passage) => (
          <PassageItem
            key={passage.id}
            passage={passage}
            onChange={(content, edited) => change(passage.id, content, edited)}
          />
        ))}
      </ul>
      {hasNextPage && (
        <Button className="my-2" onClick={() => fetchNextPage()}>
          Show more
        </Button>
      )}
    </div>
  );
}
