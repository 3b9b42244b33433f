import { useMemo } from "react";
import { fileSearchTool, vectorMemory } from "@/lib/config/kinds/memory/knowledge";
import { createComponent } from "@/lib/config/registry";
import type { PaletteEntry } from "../parts/palette-entry";
import { useCollections } from "./collections";

const section = "Your knowledge";

/** A tool's name takes only ASCII, so a collection in another script goes by its id. */
function searchToolName(name: string, id: string): string {
  const words = name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .match(/[a-z\d]+/g);
  return `search_${words?.join("_") ?? id.slice(0, 6)}`.slice(0, 64);
}

/** Two entries for each collection: as a memory, and as a tool. */
export function useKnowledgeEntries(): PaletteEntry[] {
  const collections = useCollections();
  return useMemo(
    () =>
      (collections ?? []).flatMap(({ id, name }) => [
        {
          key: `memory ${id}`,
          label: name,
          icon: vectorMemory.icon,
          help: `As memory. ${vectorMemory.help}`,
          section,
          make: () => createComponent(vectorMemory, { collection_name: name }),
        },
        {
          key: `search ${id}`,
          label: `Search ${name}`,
          icon: fileSearchTool.icon,
          help: `As a tool. ${fileSearchTool.help}`,
          section,
          make: () =>
            createComponent(fileSearchTool, {
              name: searchToolName(name, id),
              description: `Searches the documents in “${name}”. Name the file and page of what you use.`,
              collection_name: name,
            }),
        },
      ]),
    [collections],
  );
}
