import { isDeepStrictEqual } from "node:util";
import type { ComponentType } from "@/lib/config/component";
import { extensionFormOf } from "@/lib/config/forms/envelope-form";
import { type FormField, formOf, type Shape } from "@/lib/config/forms/form";
import type { Kind } from "@/lib/config/kind";
import { allKinds } from "@/lib/config/registry";
import { anchorOf, blocks, code, pageHeader, table } from "./markdown";

const HEADINGS: Record<ComponentType, string> = {
  team: "Teams",
  agent: "Agents",
  model: "Models",
  tool: "Tools",
  workbench: "Workbenches",
  termination: "Stop conditions",
  chat_completion_context: "Model contexts",
  memory: "Memories",
  code_executor: "Code executors",
  structured_message: "Output formats",
  cache_store: "Cache stores",
  token_provider: "Token providers",
};

const INTRODUCTION = `A team file is a tree of components. Each component has a \`provider\`, which names its kind, and a \`config\`, which holds the
fields below. A field that starts with \`teamwright.\` goes under a \`teamwright\` key beside \`config\`, which Python AutoGen ignores.
Python AutoGen cannot load a provider that starts with \`teamwright.\`.

Teamwright also accepts AutoGen's short aliases and private module paths as providers. It opens, draws, saves and exports a
component whose provider is not listed, but it cannot run a team that holds one. It also keeps fields that are not listed.`;

const LONGEST_DEFAULT = 40;
const MANY_FIELDS = 6;

function typeName(shape: Shape): string {
  switch (shape.is) {
    case "constant":
      return code(String(shape.value));
    case "choice":
      return shape.choices.map((choice) => code(String(choice))).join(", ");
    case "list":
      return `list of ${typeName(shape.item.shape)}`;
    case "union":
      return [...new Set(shape.options.map((option) => typeName(option.shape)))].join(" or ");
    default:
      return { text: "text", number: "number", flag: "boolean", anything: "JSON", map: "map", object: "object" }[
        shape.is
      ];
  }
}

function defaultOf(field: FormField): string {
  if (field.default === undefined) return field.isRequired ? "required" : "";
  const json = JSON.stringify(field.default);
  return json.length > LONGEST_DEFAULT ? "built in" : code(json);
}

/** The fields inside an object, inside the items of a list, or inside the options of a union that have help texts. */
function innerFields(shape: Shape): FormField[] {
  if (shape.is === "object") return shape.fields;
  if (shape.is === "list") return innerFields(shape.item.shape);
  if (shape.is !== "union") return [];
  return shape.options.flatMap((option) => {
    const fields = innerFields(option.shape);
    if (!fields.some(({ description }) => description)) return [];
    return fields.map((field) => ({ ...field, title: `${option.title}: ${field.title}` }));
  });
}

function fieldRow(field: FormField, name: string): string[] {
  const many = field.shape.is === "list" ? "list of " : "";
  const type = field.slot ? many + field.slot.join(" or ") : typeName(field.shape);
  return [code(name), type, defaultOf(field), `**${field.title}** ${field.description ?? ""}`.trim()];
}

/** A field's own row, followed by the rows of the fields inside it. */
interface Entry {
  name: string;
  rows: string[][];
}

function entriesOf(kind: Kind): Entry[] {
  const shown = (fields: FormField[]): FormField[] => fields.filter(({ widget }) => widget !== "hidden");
  const entry = (field: FormField, name: string): Entry => ({
    name,
    rows: [
      fieldRow(field, name),
      ...shown(innerFields(field.shape)).map((part) => fieldRow(part, `${name}.${part.name}`)),
    ],
  });
  return [
    ...shown(formOf(kind.schema)).map((field) => entry(field, field.name)),
    ...extensionFormOf(kind, false).map((field) => entry(field, `teamwright.${field.name}`)),
  ];
}

const has = (kind: Kind, entry: Entry): boolean => entriesOf(kind).some((own) => isDeepStrictEqual(own, entry));
const linkTo = (heading: string): string => `[${heading}](#${anchorOf(heading)})`;
const fieldTable = (entries: Entry[]): string =>
  table(
    ["Field", "Type", "Default", "Label and meaning"],
    entries.flatMap(({ rows }) => rows),
  );

/** Where an earlier kind has many of the same fields, they are only named, with a link to that kind. */
function kindSection(kind: Kind, entries: Entry[], earlier: Kind[]): string {
  const similar = earlier.find((other) => entries.filter((entry) => has(other, entry)).length >= MANY_FIELDS);
  const shared = entries.filter((entry) => similar && has(similar, entry));
  return blocks(
    `### ${kind.label}`,
    `${code(kind.provider)}. ${kind.help}`,
    fieldTable(entries.filter((entry) => !shared.includes(entry))),
    similar &&
      `It also has these fields of ${linkTo(similar.label)}: ${shared.map(({ name }) => code(name)).join(", ")}.`,
  );
}

/** The fields that every kind of the section has are listed once, at its top. */
function section(heading: string, kinds: Kind[]): string {
  const runnable = kinds.filter((kind) => kind.runnable !== false);
  const kept = kinds.filter((kind) => kind.runnable === false);
  const isCommon = (entry: Entry): boolean => runnable.length > 1 && runnable.every((kind) => has(kind, entry));
  const common = runnable.slice(0, 1).flatMap(entriesOf).filter(isCommon);
  return blocks(
    `## ${heading}`,
    common.length > 0 && blocks("Every kind in this section has these fields.", fieldTable(common)),
    ...runnable.map((kind, index) =>
      kindSection(
        kind,
        entriesOf(kind).filter((entry) => !isCommon(entry)),
        runnable.slice(0, index),
      ),
    ),
    kept.length > 0 &&
      `Teamwright keeps and exports these kinds, but does not run them: ${kept.map(({ provider }) => code(provider)).join(", ")}.`,
  );
}

export function kindsPage(): string {
  const headings = Object.entries(HEADINGS);
  return blocks(
    pageHeader("Component kinds", "the definitions in lib/config/kinds"),
    INTRODUCTION,
    headings.map(([, heading]) => linkTo(heading)).join(" · "),
    ...headings.map(([type, heading]) =>
      section(
        heading,
        allKinds().filter((kind) => kind.type === type),
      ),
    ),
  );
}
