import { type Json, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { choicesOf, outputOf } from "@/lib/config/rules/output-field";
import type { RuleValue } from "@/lib/config/rules/rule";
import { dereference, schemaFields, withoutNull } from "@/lib/config/schema/json-schema";

/** A type may hold itself. Fields beyond this many are typed by their path. */
const MOST_OFFERED = 100;
const DEEPEST = 3;

export interface OutputField {
  /** Such as `order.total`. */
  path: string;
  /** As in JSON Schema, with whole numbers among the numbers. */
  type: string | undefined;
  /** The only values that it can have, or that its items can. */
  choices: RuleValue[] | undefined;
}

function isRuleValue(value: Json): value is RuleValue {
  return typeof value !== "object";
}

/** The fields of an agent's structured output, the outer ones first. */
export function outputFieldsOf(agent: Component): OutputField[] {
  const root = outputOf(agent);
  if (!root) return [];
  const found: OutputField[] = [];
  const objects = [{ keys: [] as string[], schema: root }];
  for (const { keys, schema: object } of objects) {
    for (const field of schemaFields(object, root).slice(0, MOST_OFFERED - found.length)) {
      const schema = withoutNull(dereference(withoutNull(field.schema), root));
      const type = textOf(schema.type);
      const path = [...keys, field.name];
      found.push({
        path: path.join("."),
        type: type === "integer" ? "number" : type,
        choices: choicesOf(schema, root)?.filter(isRuleValue),
      });
      if (path.length < DEEPEST) objects.push({ keys: path, schema });
    }
  }
  return found;
}
