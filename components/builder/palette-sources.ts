import { useMemo } from "react";
import { allKinds } from "@/lib/config/registry";
import { useKnowledgeEntries } from "../knowledge/palette-entries";
import { useLibraryEntries } from "../library/use-library-entries";
import { entriesOfKind, type PaletteEntry } from "../parts/palette-entry";

/** Everything that can be added, from the registry and from what the user has saved. */
export function usePaletteEntries(): PaletteEntry[] {
  const saved = useLibraryEntries();
  const collections = useKnowledgeEntries();
  return useMemo(
    () => [
      ...allKinds()
        .filter((kind) => kind.starter)
        .flatMap(entriesOfKind),
      ...saved,
      ...collections,
    ],
    [saved, collections],
  );
}
