import type { z } from "zod";
import type { Component } from "./component";
import { type Field, fieldsOf } from "./fields";
import type { Json, JsonObject } from "./json";
import type { ConfigOf, Kind } from "./kind";
import { findKind } from "./registry";
import { mapComponents } from "./walk";

/** Pydantic takes "10" for a number and "true" for a flag, and forms in AutoGen Studio write them so. */
function coerce(value: Json | undefined, field: Field | undefined): Json | undefined {
  if (typeof value !== "string" || value.trim() === "") return value;
  const isNumeric = field?.type === "number" || field?.type === "integer";
  if (isNumeric && Number.isFinite(Number(value))) return Number(value);
  if (field?.type === "boolean" && /^(true|false)$/i.test(value)) return value.toLowerCase() === "true";
  return value;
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
