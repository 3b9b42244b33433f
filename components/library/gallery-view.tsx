"use client";

import { Download, RefreshCw, Trash2 } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import type { AnswerOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { getAt, sameJson, textOf } from "@/lib/base/json";
import type { Component, ComponentType } from "@/lib/config/component";
import { markForeign } from "@/lib/config/consent/foreign";
import { exportGallery, galleryName } from "@/lib/config/io/gallery";
import { formatJson } from "@/lib/config/parse/numbers";
import { partNameOf } from "@/lib/config/part-name";
import { typeOf } from "@/lib/config/registry";
import type { LibraryPart } from "../api/answers";
import { call, reported } from "../api/call";
import { deleted } from "../api/deleted";
import { Button, IconButton } from "../ui/button";
import { ConfirmDialog } from "../ui/dialog";
import { download, fileNameFor } from "../ui/download";
import { Input } from "../ui/form";
import { useExportWarnings } from "../ui/use-export-warnings";
import { addGalleryFrom } from "./galleries";
import { GalleryPart } from "./gallery-part";

const GROUPS: Partial<Record<ComponentType, string>> = {
  team: "Teams",
  agent: "Agents",
  model: "Models",
  tool: "Tools",
  workbench: "MCP servers and tool sets",
  termination: "Stop conditions",
};
const REST = "Other parts";

function mentions(part: Component, query: string): boolean {
  const words = [partNameOf(part), part.provider, textOf(part.description), textOf(part.config.description)];
  return words.join(" ").toLowerCase().includes(query.trim().toLowerCase());
}

export function GalleryView({ gallery, saved }: { gallery: AnswerOf<"getGallery">; saved: LibraryPart[] }): ReactNode {
  const router = useRouter();
  const exportWarnings = useExportWarnings();
  const [query, setQuery] = useState("");
  const [isConfirmingDelete, setIsConfirmingDelete] = useState(false);
  const { id, source } = gallery;
  const name = galleryName(gallery);
  const [description, author, version] = ["description", "author", "version"].map((key) =>
    textOf(getAt(gallery.about, ["metadata", key])),
  );
  const found = [...gallery.parts.entries()].filter(([, part]) => mentions(part, query));
  const isSaved = (part: Component): boolean =>
    saved.some(
      ({ component }) => component.provider === part.provider && sameJson(component.config, markForeign(part).config),
    );

  function exportFile(): void {
    const { file, warnings } = exportGallery(gallery);
    const fileName = fileNameFor(name, "json");
    download(fileName, `${formatJson(file)}\n`);
    exportWarnings.warn(fileName, warnings);
  }

  async function remove(): Promise<Failure | undefined> {
    const failure = await deleted(call("deleteGallery", { id }));
    if (failure) return failure;
    router.push("/library/galleries");
  }

  return (
    <div className="grid grid-cols-1 gap-5">
      <div className="flex flex-wrap items-start gap-1">
        <div className="min-w-0 grow basis-full pr-4 max-sm:mb-1 sm:basis-64 text-muted wrap-anywhere">
          <h2 className="font-semibold text-ink text-lg">{name}</h2>
          <p className="mt-0.5">{description}</p>
          <p className="text-sm">{[author, version && `version ${version}`, source].filter(Boolean).join(" · ")}</p>
        </div>
        {source && (
          <IconButton
            label="Fetch it again"
            onClick={() => reported(addGalleryFrom(source)).then(({ error }) => error || router.refresh())}
          >
            <RefreshCw />
          </IconButton>
        )}
        <IconButton label="Remove this gallery" onClick={() => setIsConfirmingDelete(true)}>
          <Trash2 />
        </IconButton>
        <Button className="ml-1" onClick={exportFile}>
          <Download /> Export
        </Button>
      </div>
      <Input
        aria-label="Search this gallery"
        placeholder="Search"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      {[...Object.values(GROUPS), REST].map((title) => {
        const inGroup = found.filter(([, part]) => (GROUPS[typeOf(part) ?? "tool"] ?? REST) === title);
        return (
          inGroup.length > 0 && (
            <section key={title} aria-label={title}>
              <h3 className="mb-2 font-medium text-muted">{title}</h3>
              <div className="divide-y rounded-xl border">
                {inGroup.map(([index, part]) => (
                  <GalleryPart key={index} galleryId={id} index={index} component={part} isSaved={isSaved(part)} />
                ))}
              </div>
            </section>
          )
        );
      })}
      {!found.length && (
        <p className="text-muted wrap-anywhere">{query ? `Nothing matches “${query}”.` : "This gallery is empty."}</p>
      )}
      {exportWarnings.dialog}
      {isConfirmingDelete && (
        <ConfirmDialog
          title={`Remove ${name}?`}
          description="The teams and parts that you took from it stay."
          onConfirm={remove}
          onClose={() => setIsConfirmingDelete(false)}
        />
      )}
    </div>
  );
}
