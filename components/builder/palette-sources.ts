import { useMemo } from "react";
import { allKinds } from "@/lib/config/registry";
import { useLibraryEntries } from "../library/use-library-entries";
import { entryOfKind, type PaletteEntry } from "./palette-entry";

/** Everything that can be added, from the registry and from what the user has saved. */
export function usePaletteEntries(): PaletteEntry[] {
  const saved = useLibraryEntries();
  return useMemo(
    () => [
      ...allKinds()
        .filter((kind) => kind.starter)
        .map(entryOfKind),
      ...saved,
    ],
    [saved],
  );
}
