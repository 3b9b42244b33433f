// Finding an argument in a tool's schema by its name or its dotted path, through references, `allOf` parts and unions.
import { closestName } from "@/lib/base/closest-name";
import { getAt, isObject, type JsonObject } from "@/lib/base/json";
import { spendOnText } from "@/lib/base/step-limit";
import { propertyEntries } from "./json-schema";
import { possibleParts } from "./one-object";

export interface FoundArgument {
  path: string[];
  /** What the tool says of it. A union may say several things. */
  schemas: JsonObject[];
  /** For each step of the path, the other names that the tool declares there. */
  siblings: string[][];
}

/** Deeper arguments can still be bound, by writing their path. */
const DEEPEST_LISTED = 4;
const LONGEST_PATH = 32;
const MOST_LISTED = 500;
const MOST_NAMED = 20;

function propertiesIn(parts: JsonObject[]): Map<string, JsonObject[]> {
  const found = new Map<string, JsonObject[]>();
  for (const [name, schema] of parts.flatMap(propertyEntries)) {
    if (schema === false) continue;
    if (!found.has(name)) found.set(name, []);
    found.get(name)?.push(isObject(schema) ? schema : {});
  }
  return found;
}

/** An object that declares no fields, such as Python's `dict`, takes any. */
function freeValuesIn(parts: JsonObject[]): JsonObject[] {
  return parts
    .filter(({ type, additionalProperties }) => [type].flat().includes("object") && additionalProperties !== false)
    .map(({ additionalProperties }) => (isObject(additionalProperties) ? additionalProperties : {}));
}

function find(name: string, within: JsonObject[], root: JsonObject): FoundArgument | undefined {
  const parts = possibleParts(within, root);
  const properties = propertiesIn(parts);
  const besides = (key: string): string[] => [...properties.keys()].filter((other) => other !== key);
  // A name may hold a dot itself, as query parameters often do.
  const exact = properties.get(spendOnText(name));
  if (exact) return { path: [name], schemas: exact, siblings: [besides(name)] };
  for (const [key, schemas] of properties) {
    const inner = name.startsWith(`${key}.`) && find(name.slice(key.length + 1), schemas, root);
    if (inner) return { ...inner, path: [key, ...inner.path], siblings: [besides(key), ...inner.siblings] };
  }
  const free = properties.size || within[0] === root ? [] : freeValuesIn(parts);
  const path = name.split(".");
  if (!free.length || path.includes("")) return undefined;
  return { path, schemas: path.length === 1 ? free : [{}], siblings: path.map(() => []) };
}

export function findArgument(name: string, parameters: JsonObject): FoundArgument | undefined {
  return name.split(".", LONGEST_PATH + 1).length > LONGEST_PATH ? undefined : find(name, [parameters], parameters);
}

/** The dotted paths of a tool's arguments, each followed by those inside it. */
export function argumentNames(parameters: JsonObject): string[] {
  const names: string[] = [];
  const visit = (schemas: JsonObject[], path: string[]): void => {
    for (const [name, inner] of propertiesIn(possibleParts(schemas, parameters))) {
      if (names.length >= MOST_LISTED) return;
      names.push([...path, name].join("."));
      if (path.length + 1 < DEEPEST_LISTED) visit(inner, [...path, name]);
    }
  };
  visit([parameters], []);
  return names;
}

/** What to do about a name that is none of `known`, as a sentence. */
export function adviceOn(name: string, known: string[]): string {
  const meant = closestName(name, known) ?? known.find((other) => other.endsWith(`.${name}`));
  if (meant) return `Did you mean “${meant}”?`;
  const more = known.length > MOST_NAMED ? " and more" : "";
  return known.length ? `Use one of ${known.slice(0, MOST_NAMED).join(", ")}${more}.` : "It has none, so remove this.";
}

/** The bound arguments of a tool, or why one of them cannot be bound. */
export function findBound(
  bindings: JsonObject,
  tool: { name: string; parameters: JsonObject },
): { found: Map<string, FoundArgument>; problems: [name: string, message: string][] } {
  const found = new Map<string, FoundArgument>();
  const problems: [string, string][] = [];
  for (const name of Object.keys(bindings)) {
    const argument = findArgument(name, tool.parameters);
    const outer = argument?.path
      .map((_, length) => argument.path.slice(0, length).join("."))
      .find((start) => start && getAt(bindings, [start]) !== undefined);
    if (!argument) {
      const advice = adviceOn(name, argumentNames(tool.parameters));
      problems.push([name, `“${name}” is bound, but the tool ${tool.name} has no such argument. ${advice}`]);
    } else if (outer)
      problems.push([name, `“${name}” is inside “${outer}”, which is bound as a whole; keep only one.`]);
    else found.set(name, argument);
  }
  return { found, problems };
}
