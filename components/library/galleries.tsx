"use client";

import { ChevronRight, Download, GalleryVerticalEnd } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { ItemOf, OutcomeOf } from "@/lib/api/types";
import { call, reported } from "../api/call";
import { ImportButton } from "../teams/import-button";
import { announceGallery } from "../teams/use-import";
import { Button } from "../ui/button";
import { download } from "../ui/download";
import { EmptyState } from "../ui/empty-state";
import { Input } from "../ui/form";
import { formatCount } from "../ui/format";
import { AddForm, Section } from "../ui/section";
import { useExportWarnings } from "../ui/use-export-warnings";

export async function addGalleryFrom(url: string): Promise<OutcomeOf<"addGallery">> {
  const outcome = await call("addGallery", { url });
  if (outcome.value) announceGallery(outcome.value);
  return outcome;
}

const OWN_FILE = "teamwright-gallery.json";

function OwnGallery(): ReactNode {
  const exportWarnings = useExportWarnings();

  async function exportFile(): Promise<void> {
    const { value } = await reported(call("exportLibraryWithWarnings", {}));
    if (!value) return;
    download(OWN_FILE, value.text);
    exportWarnings.warn(OWN_FILE, value.warnings);
  }

  return (
    <Section title="Your own gallery" help="Share your work with another Teamwright, or with AutoGen Studio.">
      <div className="flex items-center gap-3 py-2.5 pr-2.5 pl-4">
        <p className="grow">All your teams, models and saved parts in one file, without their keys.</p>
        <Button onClick={exportFile}>
          <Download /> Export
        </Button>
      </div>
      {exportWarnings.dialog}
    </Section>
  );
}

export function Galleries({ galleries }: { galleries: ItemOf<"listGalleries">[] }): ReactNode {
  return (
    <>
      <Section
        title="Galleries"
        help="Collections of teams, agents, models and tools, in AutoGen Studio's format. Nothing in one runs until you allow it."
        actions={<ImportButton accept=".json,.yaml,.yml">Import a file</ImportButton>}
      >
        {galleries.map(({ id, name, source, partCount }) => (
          <Link
            key={id}
            href={`/library/galleries/${id}`}
            prefetch={false}
            className="flex items-center gap-3 px-4 py-2.5 -outline-offset-2 transition hover:bg-sunken"
          >
            <GalleryVerticalEnd className="size-4 text-muted" />
            <span className="min-w-0 grow">
              <span className="block truncate font-medium">{name}</span>
              <span className="block truncate text-muted text-sm">
                {formatCount(partCount, "part")} · from {source ?? "a file"}
              </span>
            </span>
            <ChevronRight className="text-muted" />
          </Link>
        ))}
        {!galleries.length && (
          <EmptyState
            icon={<GalleryVerticalEnd />}
            title="No galleries yet"
            text="Download one from AutoGen Studio and drop it here, or give its address below."
          />
        )}
        <AddForm action="Import from URL" onAdd={(field) => addGalleryFrom(field("url"))}>
          <Input
            name="url"
            type="url"
            required
            aria-label="Gallery URL"
            placeholder="https://example.com/gallery.json"
          />
        </AddForm>
      </Section>
      <OwnGallery />
    </>
  );
}
