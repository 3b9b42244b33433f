"use client";

import { Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { changePassage } from "@/app/actions/knowledge";
import type { PassageView, SourceView } from "@/lib/studio/knowledge/views";
import { Button, IconButton } from "../ui/button";
import { fetchOutcome, reported } from "../ui/call-server";
import { ConfirmDialog } from "../ui/dialog";
import { TextArea } from "../ui/form";
import { routeOf } from "./requests";

interface PassageItemProps {
  passage: PassageView;
  /** `null` deletes it. Resolves to whether the server took the change. */
  onChange(content: string | null): Promise<boolean>;
}

function PassageItem({ passage: { content, page }, onChange }: PassageItemProps): ReactNode {
  const [draft, setDraft] = useState<string>();
  const [isConfirmingDelete, setIsConfirmingDelete] = useState(false);
  if (draft !== undefined) {
    return (
      <li className="grid grid-cols-1 gap-2 py-2.5 pr-2">
        <TextArea
          autoFocus
          aria-label="Passage"
          dir="auto"
          value={draft}
          onChange={({ target }) => setDraft(target.value)}
        />
        <div className="flex justify-end gap-2">
          <Button onClick={() => setDraft(undefined)}>Cancel</Button>
          <Button variant="primary" onClick={async () => (await onChange(draft)) && setDraft(undefined)}>
            Save
          </Button>
        </div>
      </li>
    );
  }
  return (
    <li className="flex items-start py-1.5 pr-2">
      <p dir="auto" className="min-w-0 grow whitespace-pre-wrap py-1 pr-2 wrap-anywhere">
        {content}
      </p>
      {page !== null && <span className="shrink-0 py-1.25 pr-1 text-muted text-sm">Page {page}</span>}
      <IconButton label="Edit passage" onClick={() => setDraft(content)}>
        <Pencil />
      </IconButton>
      <IconButton label="Delete passage" onClick={() => setIsConfirmingDelete(true)}>
        <Trash2 />
      </IconButton>
      {isConfirmingDelete && (
        <ConfirmDialog
          title="Delete this passage?"
          description="Agents will no longer find it."
          onConfirm={() => onChange(null).then(() => setIsConfirmingDelete(false))}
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
  const [{ items, next }, setLoaded] = useState<{ items?: PassageView[]; next?: string | null }>({});
  const load = useCallback(
    async (earlier: PassageView[] = []) => {
      const url = `${routeOf(collection)}/passages?source=${source.id}&cursor=${earlier.at(-1)?.id ?? 0}`;
      const { value } = await reported(fetchOutcome<{ items: PassageView[]; next: string | null }>(url));
      if (value) setLoaded({ items: [...earlier, ...value.items], next: value.next });
    },
    [collection, source.id],
  );

  // biome-ignore lint/correctness/useExhaustiveDependencies: entries may be added elsewhere, which the count shows
  useEffect(() => {
    if (!next && source.passages > (items?.length ?? 0)) void load(items);
  }, [load, source.passages]);

  async function change(id: number, content: string | null): Promise<boolean> {
    if ((await reported(changePassage(collection, id, content))).error) return false;
    const changed = (passage: PassageView): PassageView[] =>
      content === null ? [] : [{ ...passage, content: content.trim() }];
    setLoaded((loaded) => ({
      ...loaded,
      items: loaded.items?.flatMap((one) => (one.id === id ? changed(one) : one)) ?? [],
    }));
    onChange();
    return true;
  }

  return (
    <div className="max-h-120 overflow-y-auto border-t bg-sunken pl-10">
      {!items && <p className="py-2.5 text-muted">Loading…</p>}
      <ul aria-label={`Passages of ${source.name}`} className="divide-y">
        {items?.map((passage) => (
          <PassageItem key={passage.id} passage={passage} onChange={(content) => change(passage.id, content)} />
        ))}
      </ul>
      {next && (
        <Button className="my-2" onClick={() => load(items)}>
          Show more
        </Button>
      )}
    </div>
  );
}
