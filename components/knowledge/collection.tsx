"use client";

import { ArrowLeft, FileText, LoaderCircle, Trash2 } from "lucide-react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { Failure, Outcome } from "@/lib/base/errors";
import { describeEmbedding } from "@/lib/config/connections/embedding";
import { call } from "../api/call";
import { deleted } from "../api/deleted";
import { refetch } from "../api/queries";
import { Button, IconButton } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/dialog";
import { EmptyState } from "../ui/empty-state";
import { Input } from "../ui/form";
import { formatCount } from "../ui/format";
import { AddForm, Section } from "../ui/section";
import { EmbeddingDialog } from "./embedding-dialog";
import { FileTarget, FORMATS } from "./file-target";
import { IndexingStatus } from "./indexing-status";
import { KNOWLEDGE_PAGE } from "./links";
import { type Passage, PassageDialog } from "./passage-dialog";
import { SourceRow } from "./source-row";
import { TryQuery } from "./try-query";
import { UploadRow } from "./upload-row";
import { uploadFiles, uploadsStore } from "./uploads";
import { useCollection } from "./use-collection";

/** One that does not exist yet is shown empty, and is made by the first thing that is added. */
export function Collection({ name }: { name: string }): ReactNode {
  const router = useRouter();
  const { details, problem, refresh } = useCollection(name);
  const uploads = uploadsStore((state) => state.uploads).filter(({ collection }) => collection === name);
  const [dialog, setDialog] = useState<"embedding" | "delete">();
  const [edited, setEdited] = useState<Passage>();
  const { embedding = { type: "local" as const }, passages = 0, sources = [] } = details ?? {};

  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deleteCollection", { collection: name }));
    if (failure) return failure;
    setDialog(undefined);
    await refetch("listCollections");
    router.push(KNOWLEDGE_PAGE);
  }

  const refreshPassages = (): Promise<unknown> => Promise.all([refresh(), refetch("listPassages")]);

  /** An edit that is cancelled may have met another tab's change, which the row should then show. */
  function endEdit(): void {
    setEdited(undefined);
    void refreshPassages();
  }

  function addEntry(content: string): Promise<Outcome<unknown>> {
    return call("addPassage", { collection: name, content }).finally(refresh);
  }

  return (
    <>
      <div className="grid grid-cols-1 gap-3">
        <Link
          href={KNOWLEDGE_PAGE}
          prefetch={false}
          className="flex items-center gap-1.5 justify-self-start text-muted hover:text-ink"
        >
          <ArrowLeft /> All collections
        </Link>
        {problem && <Callout tone="error">{problem}</Callout>}
        <Section
          title={name}
          help={
            details === undefined ? "Loading…" : `${formatCount(passages, "passage")} · ${describeEmbedding(embedding)}`
          }
          actions={
            <>
              {details && (
                <IconButton label="Delete collection" onClick={() => setDialog("delete")}>
                  <Trash2 />
                </IconButton>
              )}
              <Button onClick={() => setDialog("embedding")}>Search method</Button>
              <FileTarget collection={name} onFiles={(files) => uploadFiles(name, files)} />
            </>
          }
        >
          {details && <IndexingStatus collection={details} onChange={refresh} />}
          {uploads.map((upload) => (
            <UploadRow key={upload.id} upload={upload} names={sources.map((source) => source.name)} />
          ))}
          {sources.map((source) => (
            <SourceRow
              key={source.id}
              collection={name}
              source={source}
              isStalled={Boolean(details?.failure)}
              onEdit={setEdited}
              onChange={refreshPassages}
            />
          ))}
          {!sources.length && !uploads.length && (
            <div className="flex min-h-40">
              {details === undefined ? (
                <LoaderCircle className="m-auto animate-spin text-muted" />
              ) : (
                <EmptyState
                  icon={<FileText />}
                  title="Nothing here yet"
                  text={`Drop ${FORMATS} files anywhere on this page.`}
                />
              )}
            </div>
          )}
          <AddForm action="Add entry" onAdd={(field) => addEntry(field("content"))}>
            <Input name="content" required aria-label="A new entry" placeholder="Or write a fact" />
          </AddForm>
        </Section>
      </div>
      {passages > 0 && <TryQuery collection={name} />}
      {edited && <PassageDialog collection={name} passage={edited} onClose={endEdit} />}
      {dialog === "embedding" && (
        <EmbeddingDialog
          collection={{ name, embedding, passages }}
          onSaved={refresh}
          onClose={() => setDialog(undefined)}
        />
      )}
      {dialog === "delete" && (
        <ConfirmDialog
          title={`Delete ${name}?`}
          description={`Its ${formatCount(passages, "passage")} will be gone, and agents that use it will find nothing. Your own files are not touched.`}
          onConfirm={remove}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  );
}
