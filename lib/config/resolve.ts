import type { z } from "zod";
import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { readWholeNumber } from "@/lib/base/whole-number";
import type { Component } from "./component";
import { fieldsOf } from "./fields";
import type { ConfigOf, Kind } from "./kind";
import { findKind } from "./registry";
import { mapComponents } from "./walk";

const TRUE = /^(true|t|yes|y|on|1)$/i;
const FALSE = /^(false|f|no|n|off|0)$/i;

/** Pydantic takes "10" for a number and "yes" or 1 for a flag, and forms in AutoGen Studio write them so. */
function coerce(value: Json | undefined, schema: unknown): Json | undefined {
  if (schema === undefined) return value;
  const form = getAt(schema, ["anyOf", 1, "type"]) === "null" ? getAt(schema, ["anyOf", 0]) : schema;
  if (Array.isArray(value)) return value.map((item) => coerce(item, getAt(form, ["items"])) ?? null);
  if (isObject(value)) {
    const properties = getAt(form, ["properties"]);
    if (!properties) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, coerce(item, getAt(properties, [key]))]),
    );
  }
  const [type] = [getAt(form, ["type"])].flat();
  const text = String(value).trim();
  if (type === "boolean" && (TRUE.test(text) || FALSE.test(text))) return TRUE.test(text);
  const isNumeric = type === "number" || type === "integer";
  const number = type === "integer" ? readWholeNumber(text) : Number(text);
  return isNumeric && text !== "" && Number.isFinite(number) ? number : value;
}

/** Checks a config against its kind's schema and applies the defaults. A null counts as an absent key. */
export function parseConfig<K extends Kind>(kind: K, config: JsonObject): z.ZodSafeParseResult<ConfigOf<K>> {
  const fields = new Map(fieldsOf(kind).map((field) => [field.name, field]));
  const present = Object.entries(config).filter(([, value]) => value !== null);
  const input = Object.fromEntries(present.map(([name, value]) => [name, coerce(value, fields.get(name))]));
  return kind.schema.safeParse(input, { reportInput: true }) as z.ZodSafeParseResult<ConfigOf<K>>;
}

/** The typed config of a component that has passed validation. */
export function configOf<K extends Kind>(kind: K, component: Component): ConfigOf<K> {
  const parsed = parseConfig(kind, component.config);
  if (!parsed.success) throw parsed.error;
  return parsed.data;
}

/** A valid document with every default written out, so that a later release's defaults cannot change its run. */
export function resolveDefaults(root: Component): Component {
  return mapComponents(root, (component) => {
    const kind = findKind(component.provider);
    if (!kind) return component;
    const config = configOf(kind, component);
    return { ...component, provider: kind.provider, config: { ...(config as JsonObject), ...kind.resolve?.(config) } };
  });
}
