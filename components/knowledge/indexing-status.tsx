"use client";

import { Progress } from "radix-ui";
import type { ReactNode } from "react";
import type { Embedding } from "@/lib/config/connections/embedding";
import type { CollectionDetails } from "../api/answers";
import { call, reported } from "../api/call";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { formatCount } from "../ui/format";

function Bar({ label, figure, share }: { label: string; figure: string; share: number }): ReactNode {
  const percent = Math.min(100, Math.round(share * 100));
  return (
    <div className="bg-sunken px-4 py-3">
      <p className="mb-1.5 flex justify-between gap-3 text-sm">
        <span className="font-medium">{label}</span>
        <span className="text-muted tabular-nums">{figure}</span>
      </p>
      <Progress.Root value={percent} aria-label={label} className="h-1.5 overflow-hidden rounded-full bg-line">
        <Progress.Indicator className="h-full bg-accent transition-[width]" style={{ width: `${percent}%` }} />
      </Progress.Root>
    </div>
  );
}

/** The model's download, the indexing, or why it stopped and what can be done. */
export function IndexingStatus({
  collection,
  onChange,
}: {
  collection: CollectionDetails;
  onChange(): void;
}): ReactNode {
  const { name, embedding, passages, pending, failure, download } = collection;

  async function indexWith(chosen: Embedding): Promise<void> {
    await reported(call("setEmbedding", { collection: name, embedding: chosen }));
    onChange();
  }

  if (failure) {
    const actions = (
      <>
        <Button onClick={() => indexWith(embedding)}>Try again</Button>
        <Button onClick={() => indexWith({ type: "keywords" })}>Use keyword search</Button>
      </>
    );
    return (
      <div role="alert" className="p-2.5">
        <Callout tone="warning" actions={actions}>
          {failure} Until then, {formatCount(pending, "passage")} can be found by keyword only.
        </Callout>
      </div>
    );
  }
  if (download) {
    const figure = `${Math.floor(download.bytes / 1e6)} of ${Math.ceil(download.total / 1e6)} MB`;
    return (
      <Bar label="Fetching the embedding model, once only" figure={figure} share={download.bytes / download.total} />
    );
  }
  if (!pending) return null;
  const figure = `${(passages - pending).toLocaleString("en")} of ${formatCount(passages, "passage")}`;
  return <Bar label="Indexing" figure={figure} share={1 - pending / passages} />;
}
