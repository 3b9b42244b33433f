// Turns a file, or parsed JSON, into documents. It only parses, and runs in the browser too.

import { TeamwrightError } from "@/lib/base/errors";
import { formatPath, isObject, type Json, type Path, textOf } from "@/lib/base/json";
import { withStepLimit } from "@/lib/base/step-limit";
import { type Component, type ComponentType, teamName } from "../component";
import { assistantAgent } from "../kinds/agents/agents";
import { roundRobinTeam } from "../kinds/teams/teams";
import { assertTeamSize } from "../parse/team-size";
import { createComponent, typeOf } from "../registry";
import { type Found, findComponents } from "./find-components";
import { type DocumentContent, readDocument } from "./read-document";
import { nothingFound, notRunnable } from "./refusals";
import { upgradeDocument } from "./upgrade";

export interface Imported {
  component: Component;
  /** What the import changed or could not carry. */
  notes: string[];
}

export interface Opened {
  /** What the documents are: a file's teams, else its agents, else its models. */
  type: "team" | "agent" | "model";
  documents: [Found, ...Found[]];
  /** About the file as a whole. Each document has its own as well. */
  notes: string[];
}

/** An unknown provider that does not state its type gets the type that its fields suggest, so that it still opens. */
function apparentType(component: Component): ComponentType {
  const { participants, model } = component.config;
  return typeOf(component) ?? (participants ? "team" : typeof model === "string" ? "model" : "agent");
}

/** What a file calls a document, in lists and for choosing one. */
export function documentName(component: Component): string {
  return (apparentType(component) === "model" && textOf(component.config.model)) || teamName(component);
}

function upgraded({ component, path, notes }: Found): Found {
  assertTeamSize(component, "This team");
  const all = new Set(notes);
  const current = upgradeDocument(component, (text) => all.add(text));
  // It may have grown, and a team that is too large to save again must not be stored.
  assertTeamSize(current, "This team");
  return { component: current, path, notes: [...all] };
}

/** A YAML file of models names one model many times, through aliases. */
function distinct(found: Found[]): Found[] {
  return [...new Map(found.toReversed().map((one) => [JSON.stringify(one.component), one])).values()].reverse();
}

function notesOnIgnoredContent(value: Json, taken: Path[], leftOut: number): string[] {
  const [first] = taken;
  const notes = leftOut
    ? [`The file also lists ${leftOut} separate ${leftOut === 1 ? "part, which was" : "parts, which were"} left out.`]
    : [];
  if (taken.length === 1 && first?.length && isObject(value)) {
    notes.unshift(`The component was taken from “${formatPath(first)}”; what surrounds it is not kept.`);
  }
  return notes;
}

function openValue(value: Json, name: string): Opened {
  return withStepLimit("Bringing this to the current format", () => openWithoutLimit(value, name));
}

function openWithoutLimit(value: Json, name: string): Opened {
  const found = findComponents(value);
  for (const type of ["team", "agent", "model"] as const) {
    const matching = found.filter(({ component }) => apparentType(component) === type);
    const taken = type === "model" ? distinct(matching) : matching;
    const [first, ...rest] = taken.map(upgraded);
    if (!first) continue;
    const paths = taken.map(({ path }) => path);
    return {
      type,
      documents: [first, ...rest],
      notes: notesOnIgnoredContent(value, paths, found.length - matching.length),
    };
  }
  throw found[0] ? notRunnable(found[0].component, name) : nothingFound(value, name);
}

/** What a JSON or YAML file holds, as it is: a model stays a model. `name` is the file's name or path. */
export function openFile(bytes: Uint8Array, name: string): Opened {
  return openContent(readDocument(bytes, name), name);
}

function openContent({ value, notes }: DocumentContent, name: string): Opened {
  const opened = openValue(value, name);
  return { ...opened, notes: [...notes, ...opened.notes] };
}

/** The smallest team that talks to this model. */
export function teamAround(model: Component): Imported {
  const name = documentName(model);
  const participants = [createComponent(assistantAgent, { model_client: model })];
  return {
    component: { ...createComponent(roundRobinTeam, { participants, max_turns: 1 }), label: `${name} assistant` },
    notes: [`The file holds the model ${name} but no team, so a team of one assistant was made for it.`],
  };
}

/** The teams or lone agents that a file gives, at least one. Throws with the cause and remedy if it gives none. */
export function importFile(bytes: Uint8Array, name: string): { components: Component[]; notes: string[] } {
  return importContent(readDocument(bytes, name), name);
}

/** The same for a file that has been parsed. */
export function importContent(content: DocumentContent, name: string): { components: Component[]; notes: string[] } {
  const { type, documents, notes } = openContent(content, name);
  const made = type === "model" ? documents.map(({ component }) => teamAround(component)) : [];
  return {
    components: (made.length ? made : documents).map(({ component }) => component),
    notes: [...new Set([...notes, ...[...documents, ...made].flatMap((document) => document.notes)])],
  };
}

/** The one team, agent or model in parsed JSON, which may be wrapped or of an older shape. */
export function importComponent(value: unknown): Imported {
  assertTeamSize(value, "This JSON");
  const { type, documents, notes } = openValue(value as Json, "This JSON");
  if (documents.length > 1) {
    throw new TeamwrightError(
      "invalid_file",
      `This JSON holds ${documents.length} ${type}s; send one at a time, or import it as a file.`,
    );
  }
  return { component: documents[0].component, notes: [...notes, ...documents[0].notes] };
}
