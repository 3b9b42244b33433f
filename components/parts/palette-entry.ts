import { type Component, type ComponentType, classNameOf } from "@/lib/config/component";
import type { Kind } from "@/lib/config/kind";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { createComponent } from "@/lib/config/registry";
import { createSqlStep } from "@/lib/config/templates/sql-step";

/** Something that can be added to a team: a kind from the registry, or a part that the user has saved. */
export interface PaletteEntry {
  key: string;
  label: string;
  /** A name in `KIND_ICONS`. */
  icon: string | undefined;
  help: string;
  /** The heading that it is listed under. */
  section: string;
  /** Makes the component. It is also called to find where the entry fits, so it has no side effects. */
  make(): Component;
}

/** In the palette's order. A section that is not named here comes last. */
export const SECTION_ORDER = [
  "Agents",
  "Your agents",
  "Teams",
  "Your models",
  "Tools",
  "Your tools",
  "Memory",
  "Your knowledge",
  "Stop when",
  "Models",
  "History it sees",
  "Where code runs",
];

const SECTION_OF: Partial<Record<ComponentType, string>> = {
  agent: "Agents",
  team: "Teams",
  model: "Models",
  tool: "Tools",
  workbench: "Tools",
  memory: "Memory",
  termination: "Stop when",
  chat_completion_context: "History it sees",
  code_executor: "Where code runs",
};

function entryOfKind(kind: Kind): PaletteEntry {
  return {
    key: kind.provider,
    label: kind.label,
    icon: kind.icon,
    help: `${kind.help} (${classNameOf(kind.provider)})`,
    section: SECTION_OF[kind.type] ?? "Other parts",
    make: () => createComponent(kind),
  };
}

const SQL_STEP = {
  key: "sql-step",
  label: "SQL step",
  icon: "table",
  help: "Runs a fixed query over a CSV, SQLite or PostgreSQL source, and says its records. It uses no model.",
  make: createSqlStep,
};

export function entriesOfKind(kind: Kind): PaletteEntry[] {
  const entry = entryOfKind(kind);
  return kind === stepAgent ? [entry, { ...entry, ...SQL_STEP }] : [entry];
}
