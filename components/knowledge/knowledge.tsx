"use client";

import { BookOpen, ChevronRight } from "lucide-react";
import Link from "next/link";
import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import type { Outcome } from "@/lib/base/errors";
import { DEFAULT_COLLECTION } from "@/lib/config/kinds/memory/knowledge";
import type { CollectionView } from "../api/answers";
import { call } from "../api/call";
import { EmptyState } from "../ui/empty-state";
import { Input } from "../ui/form";
import { formatCount } from "../ui/format";
import { AddForm, Section } from "../ui/section";
import { Collection } from "./collection";
import { useCollections } from "./collections";
import { FileTarget, FORMATS } from "./file-target";
import { pageOf } from "./links";
import { uploadFiles } from "./uploads";

function statusOf({ passages, pending, failure }: CollectionView): string {
  if (failure) return "Could not be indexed";
  return passages ? `${formatCount(passages, "passage")}${pending ? ", being indexed" : ""}` : "Empty";
}

function CollectionList({ initial }: { initial: CollectionView[] }): ReactNode {
  const router = useRouter();
  const collections = useCollections() ?? initial;

  async function create(name: string): Promise<Outcome<CollectionView>> {
    const outcome = await call("createCollection", { name });
    if (outcome.value) router.push(pageOf(outcome.value.name));
    return outcome;
  }

  function addFiles(files: File[]): void {
    void uploadFiles(DEFAULT_COLLECTION, files);
    router.push(pageOf(DEFAULT_COLLECTION));
  }

  return (
    <Section
      title="Knowledge"
      help="Documents that your agents can search, and facts that they remember. In the builder, drag a collection onto an agent."
      actions={<FileTarget collection={DEFAULT_COLLECTION} onFiles={addFiles} />}
    >
      {collections.map((collection) => (
        <Link
          key={collection.id}
          href={pageOf(collection.name)}
          prefetch={false}
          className="-outline-offset-2 flex h-11 items-center gap-2.5 px-4 transition hover:bg-hover"
        >
          <BookOpen className="text-muted" />
          <span className="min-w-0 grow truncate font-medium">{collection.name}</span>
          <span className={`shrink-0 text-sm ${collection.failure ? "text-warning" : "text-muted"}`}>
            {statusOf(collection)}
          </span>
          <ChevronRight className="text-muted" />
        </Link>
      ))}
      {!collections.length && (
        <div>
          <EmptyState
            icon={<BookOpen />}
            title="No collections yet"
            text={`Drop ${FORMATS} files here. They are indexed on this computer, with no key.`}
          />
        </div>
      )}
      <AddForm action="New collection" onAdd={(field) => create(field("name"))}>
        <Input name="name" required aria-label="Name of a new collection" placeholder="Name, such as manuals" />
      </AddForm>
    </Section>
  );
}

/** The Library's section: the list of collections, or the one that the address names. */
export function Knowledge({ collections }: { collections: CollectionView[] }): ReactNode {
  const name = useSearchParams().get("collection")?.trim();
  return name ? <Collection key={name} name={name} /> : <CollectionList initial={collections} />;
}
