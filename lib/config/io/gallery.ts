// AutoGen Studio's gallery: a named collection of components. It only parses, and runs in the browser too.

import { TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, omit, textOf } from "@/lib/base/json";
import { withStepLimit } from "@/lib/base/step-limit";
import { type Component, type ComponentType, TYPE_NOUNS } from "../component";
import { assertTeamSize } from "../parse/team-size";
import { partNameOf } from "../part-name";
import { typeOf } from "../registry";
import { exportWithFindings } from "./export";
import { type Finding, toWarnings } from "./export-warnings";
import { findComponents } from "./find-components";
import { upgradeDocument } from "./upgrade";

export interface Gallery {
  /** The file's own id, name and metadata, as they came. */
  about: JsonObject;
  parts: Component[];
}

const LISTS = {
  teams: "team",
  agents: "agent",
  models: "model",
  tools: "tool",
  workbenches: "workbench",
  terminations: "termination",
} satisfies Record<string, ComponentType>;

export function galleryName({ about }: Gallery): string {
  return textOf(about.name) ?? textOf(about.id) ?? "Untitled gallery";
}

/** Early galleries keep their lists under `items`. Studio's API and database wrap a gallery in `data` or `config`. */
function galleryIn(value: Json | undefined): JsonObject | undefined {
  if (Array.isArray(value)) return value.length === 1 ? galleryIn(value[0]) : undefined;
  if (!isObject(value) || "provider" in value) return undefined;
  const lists = value.components ?? value.items;
  const hasLists = isObject(lists) && Object.keys(LISTS).some((name) => Array.isArray(lists[name]));
  return hasLists ? value : galleryIn(value.data ?? value.config);
}

export function isGallery(value: Json): boolean {
  return galleryIn(value) !== undefined;
}

/** A provider that is not known here, and does not state its type, has the type of the list that it is in. */
function typed(component: Component, list: string | number | undefined): Component {
  const type = getAt(LISTS, [list ?? ""]);
  return typeOf(component) ? component : { ...component, component_type: type ?? "tool" };
}

function countEntries(lists: Json | undefined): number {
  if (Array.isArray(lists)) return lists.length;
  return isObject(lists) ? Object.values(lists).reduce((sum: number, list) => sum + countEntries(list), 0) : 0;
}

/** `name` is for messages. The notes say what was changed or left out. */
export function readGallery(value: Json, name: string): { gallery: Gallery; notes: string[] } {
  const found = galleryIn(value);
  if (!found) {
    const message = `${name} is not a gallery, which has lists of agents, models or teams under "components"; download one from AutoGen Studio's Gallery page, or import a team on the Teams page.`;
    throw new TeamwrightError("invalid_file", message);
  }
  const lists = found.components ?? found.items ?? null;
  const notes = new Set<string>();
  const parts = withStepLimit("Bringing this gallery to the current format", () =>
    findComponents(lists).map(({ component, path, notes: own }) => {
      assertTeamSize(component, `A part of ${name}`);
      for (const note of own) notes.add(note);
      return typed(
        upgradeDocument(component, (note) => notes.add(note)),
        path.at(-2),
      );
    }),
  );
  const skipped = countEntries(lists) - parts.length;
  if (skipped > 0)
    notes.add(
      `${skipped === 1 ? "1 entry is not a component, and was" : `${skipped} entries are not components, and were`} left out.`,
    );
  return { gallery: { about: omit(found, "components", "items"), parts }, notes: [...notes] };
}

function namingThePart({ component, findings }: { component: Component; findings: Finding[] }): Finding[] {
  const part = `“${partNameOf(component)}”`;
  return findings.map(({ text, subject }) => {
    if (!subject) return { text, subject: text.includes(part) ? undefined : part };
    return { text, subject: subject.endsWith(part) ? subject : `${subject} of ${part}` };
  });
}

/** As AutoGen Studio reads it, with no keys. The warnings say what it will miss. */
export function exportGallery(gallery: Gallery): { file: JsonObject; warnings: string[] } {
  const { about, parts } = gallery;
  const exported = parts.map(exportWithFindings);
  const components = Object.entries(LISTS).map(([list, type]) => [
    list,
    exported.map(({ component }) => component).filter((component) => typeOf(component) === type),
  ]);
  const listed: (ComponentType | undefined)[] = Object.values(LISTS);
  const leftOut = exported.flatMap(({ component: part }) => {
    const type = typeOf(part);
    if (!type || listed.includes(type)) return [];
    return {
      text: `A gallery has no place for ${TYPE_NOUNS[type]}, so it is left out.`,
      subject: `“${partNameOf(part)}”`,
    };
  });
  const metadata = isObject(about.metadata) ? about.metadata : {};
  return {
    file: {
      ...about,
      id: textOf(about.id) ?? "gallery_teamwright",
      name: galleryName(gallery),
      metadata: {
        ...metadata,
        author: textOf(metadata.author) ?? "Unknown",
        version: textOf(metadata.version) ?? "1.0.0",
      },
      components: Object.fromEntries(components),
    },
    warnings: toWarnings([...leftOut, ...exported.flatMap(namingThePart)]),
  };
}
