// What is wrong with a team's templates, as far as that can be told before a run.
import { closestName } from "@/lib/base/closest-name";
import { formatPath, getAt, isObject, type Json, type Path, startsWithPath, textOf } from "@/lib/base/json";
import { isOutOfSteps, spendSteps } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { fieldsOf } from "../fields";
import { inputsSchemaOf } from "../inputs";
import { findKind } from "../registry";
import { reasonOf } from "./liquid";
import { namesIn, type UsedName } from "./names";
import {
  filledTextsOf,
  forEachHiding,
  type KnownNames,
  knownNames,
  outputSchemaOf,
  type PlacedTemplate,
  templatesOf,
} from "./places";

export interface TemplateProblem {
  severity: "error" | "warning";
  /** From the component's envelope. */
  path: Path;
  message: string;
  /** The text that settles it. */
  edit?: { label: string; value: string };
}

interface Unknown {
  /** The part of the name that is not known. */
  index: number;
  choices: string[];
  cause: string;
  remedy: string;
}

const KEEP_BRACES = "to keep the braces as text, put {% raw %} and {% endraw %} around them";
const MOST_LISTED = 10;

function oneOf(choices: string[]): string {
  return `use ${choices.length > 1 ? "one of " : ""}${choices.slice(0, MOST_LISTED).join(", ")}`;
}

function unknownField(path: Path, index: number, schema: Json | undefined): Unknown | undefined {
  const [key, properties] = [path[index], getAt(schema, ["properties"])];
  if (key === undefined || key === "size" || !isObject(properties)) return undefined;
  if (Object.hasOwn(properties, key)) return unknownField(path, index + 1, properties[key]);
  const choices = Object.keys(properties);
  if (!choices.length || getAt(schema, ["additionalProperties"])) return undefined;
  return { index, choices, cause: `${formatPath(path.slice(0, index))} has no field “${key}”`, remedy: oneOf(choices) };
}

/** Why a name cannot be filled, if it cannot. */
export function unknownPart(path: Path, { inputs, agents, hasItem }: KnownNames): Unknown | undefined {
  const [root, name] = path.map(String);
  const roots = ["inputs", "task", "run", "agents", ...(hasItem ? ["item"] : [])];
  if (root === "item" && !hasItem) {
    return { index: 0, choices: [], cause: "only a for-each has an item", remedy: "use it inside one" };
  }
  if (!roots.includes(root ?? "")) {
    return { index: 0, choices: roots, cause: "no value has that name", remedy: `${oneOf(roots)} or, ${KEEP_BRACES}` };
  }
  if (name === undefined) return undefined;
  if (root === "run") return unknownField(path, 1, { properties: { time: {} } });
  if (root === "inputs") {
    if (Object.hasOwn(inputs, name)) return unknownField(path, 2, inputs[name]);
    const remedy = "add it to the team's inputs";
    return { index: 1, choices: Object.keys(inputs), cause: `the team has no input “${name}”`, remedy };
  }
  if (root !== "agents") return undefined;
  const agent = agents.get(name);
  if (agent) return unknownField(path, 2, outputSchemaOf(agent));
  const choices = [...agents.keys()];
  return { index: 1, choices, cause: `the team has no agent “${name}”`, remedy: oneOf(choices) };
}

/** What was probably meant in place of the unknown part. An input or an agent may have been named without its prefix. */
function meantPart({ path }: UsedName, { index, choices }: Unknown, known: KnownNames): string | undefined {
  const written = String(path[index]);
  if (index === 0 && Object.hasOwn(known.inputs, written)) return `inputs.${written}`;
  if (index === 0 && known.agents.has(written)) return `agents.${written}`;
  spendSteps(choices.length * (5 + written.length));
  return closestName(written, choices) ?? choices.find((choice) => choice.startsWith(written));
}

function nameProblem(text: string, name: UsedName, known: KnownNames): Omit<TemplateProblem, "path"> | undefined {
  const unknown = unknownPart(name.path, known);
  if (!unknown) return undefined;
  const start = `{{${formatPath(name.path)}}} cannot be filled, because ${unknown.cause}`;
  const [part, span] = [meantPart(name, unknown, known), name.spans[unknown.index]];
  if (!part || !span) return { severity: "error", message: `${start}; ${unknown.remedy}.` };
  const meant = formatPath(name.path.with(unknown.index, part));
  const isQuoted = /["']/.test(text.charAt(span.begin));
  const value = text.slice(0, span.begin) + (isQuoted ? JSON.stringify(part) : part) + text.slice(span.end);
  return { severity: "error", message: `${start}. Did you mean {{${meant}}}?`, edit: { label: `Use ${meant}`, value } };
}

/** Inputs that may have no value, and that the text neither tests nor gives a default. */
function unguardedInputs(names: UsedName[], root: Component): string[] {
  const schema = inputsSchemaOf(root);
  const used = names.filter(({ path }) => startsWithPath(path, ["inputs"]) && path.length > 1);
  const safe = new Set([
    ...[schema?.required].flat(),
    ...used.filter(({ isOptional }) => isOptional).map(({ path }) => path[1]),
  ]);
  return [...new Set(used.map(({ path }) => String(path[1])))].filter(
    (name) =>
      !safe.has(name) &&
      getAt(schema, ["properties", name]) !== undefined &&
      getAt(schema, ["properties", name, "default"]) === undefined,
  );
}

function unheardAgents(names: UsedName[], root: Component, at: Path): Omit<TemplateProblem, "path">[] {
  const agents = new Set(names.flatMap(({ path: [first, agent] }) => (first === "agents" && agent ? `${agent}` : [])));
  return [...agents].flatMap((agent) => {
    const forEach = forEachHiding(root, agent, at);
    if (!forEach) return [];
    const message = `{{agents.${agent}}} cannot be filled here, because ${agent} speaks only within the items of ${forEach}; use {{agents.${forEach}}}, the list of their answers.`;
    return { severity: "error", message };
  });
}

function textProblems(text: string, root: Component, at: Path): Omit<TemplateProblem, "path">[] {
  let names: UsedName[];
  try {
    names = namesIn(text);
  } catch (error) {
    if (!(error instanceof Error) || isOutOfSteps()) throw error;
    const message = `This template cannot be read (${reasonOf(error)}); correct it or, ${KEEP_BRACES}.`;
    return [{ severity: "error", message }];
  }
  const known = knownNames(root, at);
  const distinct = new Map(names.map((name) => [formatPath(name.path), name]));
  return [
    ...[...distinct.values()].flatMap((name) => nameProblem(text, name, known) ?? []),
    ...unheardAgents(names, root, at),
    ...unguardedInputs(names, root).map((name) => ({
      severity: "warning" as const,
      message: `The input ${name} is optional, and a run without it fails here; require it, give it a default, or write {{inputs.${name} | default: "…"}}.`,
    })),
  ];
}

const PLACEHOLDER = /\{\{ ?((?:inputs|agents)\.\w[\w.]*|item\b[\w.]*|run\.time|task\b)/;
/** As in Python's format strings, or in a secret's reference. */
const SINGLE_BRACES = /(?<!\{)\$?\{((?:inputs|agents|item)\.\w[\w.]*|item|run\.time)\}/;

/** A team without inputs keeps its braces, but these can hardly be meant as text. */
function unfilledInstructions(component: Component, owner: Path, root: Component): TemplateProblem[] {
  const kind = findKind(component.provider);
  return (kind ? fieldsOf(kind) : []).flatMap(({ name, template }) => {
    const text = template === "instructions" && textOf(component.config[name]);
    const [, used] = (text && PLACEHOLDER.exec(text)) || [];
    if (!used) return [];
    const [first, input] = used.split(".");
    // Outside a for-each, these two are as likely to be a prompt's own placeholders.
    if ((first === "item" || first === "task") && !knownNames(root, owner).hasItem) return [];
    const remedy =
      first === "inputs"
        ? `add ${input} to the team's inputs`
        : 'add any input to the team, or write "teamwright": {"inputs": {"type": "object"}} on it';
    const message = `The team declares no inputs, so the model reads {{${used}}} as it stands; ${remedy}.`;
    return { severity: "warning", path: ["config", name], message };
  });
}

function singleBraces({ path, text }: PlacedTemplate): TemplateProblem[] {
  const [written, name] = SINGLE_BRACES.exec(text) ?? [];
  if (!written) return [];
  const edit = { label: `Use {{${name}}}`, value: text.replace(SINGLE_BRACES, "{{$1}}") };
  return [{ severity: "warning", path, message: `${written} is sent as it stands. Did you mean {{${name}}}?`, edit }];
}

/** `owner` leads from the root to the component. */
export function templateProblems(component: Component, owner: Path, root: Component): TemplateProblem[] {
  const filled = templatesOf(component, root).flatMap(({ path, text }) =>
    textProblems(text, root, [...owner, ...path]).map((problem) => ({ ...problem, path })),
  );
  const unfilled = inputsSchemaOf(root) ? [] : unfilledInstructions(component, owner, root);
  return [...filled, ...filledTextsOf(component, root).flatMap(singleBraces), ...unfilled];
}
