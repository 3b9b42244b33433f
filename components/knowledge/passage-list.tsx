"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { toast } from "sonner";
import type { Failure } from "@/lib/base/errors";
import type { SourceView } from "../api/answers";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { fetchAnswer } from "../api/queries";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import type { Passage } from "./passage-dialog";

interface PassageItemProps {
  passage: Passage;
  onEdit(): void;
  onDelete(): Promise<Failure | undefined>;
}

function PassageItem({ passage: { content, page }, onEdit, onDelete }: PassageItemProps): ReactNode {
  const [isConfirmingDelete, setIsConfirmingDelete] = useState(false);
  return (
    <li className="flex items-start py-1.5 pr-2">
      <p dir="auto" className="min-w-0 grow whitespace-pre-wrap py-1 pr-2 wrap-anywhere">
        {content}
      </p>
      {page !== null && <span className="shrink-0 py-1.25 pr-1 text-muted text-sm">Page {page}</span>}
      <IconButton label="Edit passage" onClick={onEdit}>
        <Pencil />
      </IconButton>
      <IconButton label="Delete passage" onClick={() => setIsConfirmingDelete(true)}>
        <Trash2 />
      </IconButton>
      {isConfirmingDelete && (
        <ConfirmDialog
          title="Delete this passage?"
          description="Agents will no longer find it."
          onConfirm={async () => (await onDelete()) ?? setIsConfirmingDelete(false)}
          onClose={() => setIsConfirmingDelete(false)}
        />
      )}
    </li>
  );
}

interface PassageListProps {
  collection: string;
  source: SourceView;
  onEdit(passage: Passage): void;
  onChange(): Promise<unknown>;
}

export function PassageList({ collection, source, onEdit, onChange }: PassageListProps): ReactNode {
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
    refetchOnWindowFocus: true,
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

  async function remove({ id }: Passage): Promise<Failure | undefined> {
    const failure = await deleted(call("changePassage", { collection, id, content: null }));
    if (failure) return failure;
    await onChange();
  }

  return (
    <div className="max-h-120 overflow-y-auto border-t bg-sunken pl-4 sm:pl-10">
      {!items && <p className="py-2.5 text-muted">Loading…</p>}
      <ul aria-label={`Passages of ${source.name}`} className="divide-y">
        {items?.map((passage) => (
          <PassageItem
            key={passage.id}
            passage={passage}
            onEdit={() => onEdit(passage)}
            onDelete={() => remove(passage)}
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
