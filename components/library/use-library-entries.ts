import { useMemo } from "react";
import type { ComponentType } from "@/lib/config/component";
import { iconOf, kindLabel } from "../parts/appearance";
import type { PaletteEntry } from "../parts/palette-entry";
import { useLibrary } from "../parts/use-library";

const SECTION_OF: Partial<Record<ComponentType, string>> = {
  agent: "Your agents",
  team: "Your agents",
  model: "Your models",
  tool: "Your tools",
  workbench: "Your tools",
  memory: "Your knowledge",
};

/** The Library's models and saved parts, for the palette and for a slot's menu. */
export function useLibraryEntries(): PaletteEntry[] {
  const { parts } = useLibrary();
  return useMemo(
    () =>
      parts
        .toSorted((left, right) => left.name.localeCompare(right.name))
        .map(({ id, name, type, component }) => ({
          key: `library:${id}`,
          label: name,
          icon: iconOf(component),
          help: `${kindLabel(component)}, from your Library. ${type === "model" ? "The team links to it." : "The team gets a copy."}`,
          section: SECTION_OF[type] ?? "Your other parts",
          make: () => structuredClone(component),
        })),
    [parts],
  );
}
