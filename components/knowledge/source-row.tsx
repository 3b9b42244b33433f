"use client";

import { Brain, ChevronDown, FileText, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import type { SourceView } from "../api/answers";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { formatCount } from "../ui/format";
import type { Passage } from "./passage-dialog";
import { PassageList } from "./passage-list";

interface SourceRowProps {
  collection: string;
  source: SourceView;
  /** Indexing has stopped. */
  isStalled: boolean;
  onEdit(passage: Passage): void;
  onChange(): Promise<unknown>;
}

function statusOf({ pages, passages, pending }: SourceView, isStalled: boolean): string {
  if (pending && !isStalled) return `Indexing, ${Math.floor((1 - pending / passages) * 100)}%`;
  return [pages && formatCount(pages, "page"), formatCount(passages, "passage")].filter(Boolean).join(" · ");
}

/** A file, or what an agent has remembered, which starts open. */
export function SourceRow({ collection, source, isStalled, onEdit, onChange }: SourceRowProps): ReactNode {
  const [isOpen, setIsOpen] = useState(!source.isFile);
  const [isConfirmingDelete, setIsConfirmingDelete] = useState(false);
  const Icon = source.isFile ? FileText : Brain;

  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deleteSource", { collection, source: source.id }));
    if (failure) return failure;
    await onChange();
    setIsConfirmingDelete(false);
  }

  return (
    <div>
      <div className="flex items-center pr-2">
        <button
          type="button"
          aria-expanded={isOpen}
          onClick={() => setIsOpen(!isOpen)}
          className="-outline-offset-2 flex h-11 min-w-0 grow items-center gap-2.5 pr-2 pl-4 text-left"
        >
          <Icon className="text-muted" />
          <span className="min-w-0 grow truncate font-medium">{source.name}</span>
          <span className="shrink-0 text-muted text-sm tabular-nums">{statusOf(source, isStalled)}</span>
          <ChevronDown className={`text-muted transition ${isOpen ? "rotate-180" : ""}`} />
        </button>
        <IconButton label={`Remove ${source.name}`} onClick={() => setIsConfirmingDelete(true)}>
          <Trash2 />
        </IconButton>
      </div>
      {source.notes.length > 0 && (
        <p className="-mt-2 pr-4 pb-2.5 pl-10 text-sm text-warning">{source.notes.join(" ")}</p>
      )}
      {isOpen && <PassageList collection={collection} source={source} onEdit={onEdit} onChange={onChange} />}
      {isConfirmingDelete && (
        <ConfirmDialog
          title={`Remove ${source.name}?`}
          description={`Agents will no longer find its ${formatCount(source.passages, "passage")}.`}
          onConfirm={remove}
          onClose={() => setIsConfirmingDelete(false)}
        />
      )}
    </div>
  );
}
