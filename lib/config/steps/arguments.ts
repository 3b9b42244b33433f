// A step's arguments beside its tool's parameters. A template stands for a whole value, so neither looks inside one.
import { getAt, isObject, type Json, type JsonObject, type Path } from "@/lib/base/json";
import type { ExactJson } from "@/lib/base/json/exact";
import { spendSteps } from "@/lib/base/step-limit";
import { adviceOn } from "../schema/argument-paths";
import { propertyEntries } from "../schema/json-schema";
import { possibleParts } from "../schema/one-object";
import { exactOf } from "../templating/long-integers";
import { asTypeOf } from "../templating/values";

export interface ArgumentProblem {
  path: Path;
  message: string;
}

function schemasAt(parts: JsonObject[], key: string | number): JsonObject[] {
  const inner = (part: JsonObject) =>
    typeof key === "number" ? part.items : (getAt(part, ["properties", key]) ?? part.additionalProperties);
  return parts.map(inner).filter(isObject);
}

function entriesOf(value: Json | undefined): [string | number, Json | undefined][] {
  return Array.isArray(value) ? [...value.entries()] : isObject(value) ? Object.entries(value) : [];
}

/** The arguments that the tool does not have, and those that it needs and is not given. */
export function argumentProblems(args: JsonObject, tool: { name: string; parameters: JsonObject }): ArgumentProblem[] {
  function ofObject(value: JsonObject, parts: JsonObject[], path: Path): ArgumentProblem[] {
    const nameOf = (key: string): string => [...path, key].join(".");
    const closed = parts.filter(({ properties }) => isObject(properties));
    const isOpen = !closed.length || parts.some((part) => part.additionalProperties || part.patternProperties);
    const known = new Set(closed.flatMap(propertyEntries).map(([name]) => name));
    const unknown = isOpen ? [] : Object.keys(value).filter((key) => !known.has(key));
    // Of a union, only what every alternative requires is surely missing.
    const [required = [], ...others] = closed.map((part) => [part.required ?? []].flat().map(String));
    const missing = required.filter((key) => !Object.hasOwn(value, key) && others.every((some) => some.includes(key)));
    spendSteps((1 + unknown.length) * known.size);
    return [
      ...unknown.map((key) => ({
        path: [...path, key],
        message: `${tool.name} has no argument “${nameOf(key)}”. ${adviceOn(key, [...known])}`,
      })),
      ...missing.map((key) => ({
        path: [...path, key],
        message: `${tool.name} needs the argument “${nameOf(key)}”; give it a value.`,
      })),
    ];
  }

  function visit(value: Json | undefined, schemas: JsonObject[], path: Path): ArgumentProblem[] {
    if (!schemas.length || typeof value !== "object") return [];
    const parts = possibleParts(schemas, tool.parameters);
    return [
      ...(isObject(value) ? ofObject(value, parts, path) : []),
      ...entriesOf(value).flatMap(([key, item]) => visit(item, schemasAt(parts, key), [...path, key])),
    ];
  }
  return visit(args, [tool.parameters], []);
}

/** What the templates in `written` gave, each as the type that the tool wants there: a list as text, or JSON text as a list. */
export function fittedArguments(written: JsonObject, filled: Json, parameters: JsonObject): ExactJson {
  function convert(template: Json | undefined, value: Json, schemas: JsonObject[]): ExactJson {
    if (!schemas.length) return exactOf(value);
    const parts = possibleParts(schemas, parameters);
    if (typeof template !== "object") return exactOf(asTypeOf(value, { anyOf: parts.filter(({ type }) => type) }));
    const entries = entriesOf(value).map(
      ([key, item = null]) => [key, convert(getAt(template, [key]), item, schemasAt(parts, key))] as const,
    );
    if (Array.isArray(value)) return entries.map(([, item]) => item);
    return isObject(value) ? Object.fromEntries(entries) : value;
  }
  return convert(written, filled, [parameters]);
}
