// Puts bound values into a call's arguments, so that nothing the model wrote can stand for them.
import { getAt } from "@/lib/base/json";
import { type ExactJson, type ExactObject, isExactObject } from "@/lib/base/json/exact";
import type { FoundArgument } from "@/lib/config/schema/argument-paths";

export interface BoundValue extends FoundArgument {
  name: string;
  value: ExactJson;
}

/** Servers take `Customer_ID`, `customerId` or `customer_id[]` for `customer_id`, each in its own way. */
function folded(key: string): string {
  return key
    .toUpperCase()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function standsFor(key: string, path: string[]): boolean {
  const spellings = [folded(key), folded(key.replace(/[[.].*/s, ""))];
  return [path[0] ?? "", path.join("")].some((name) => spellings.includes(folded(name)));
}

function put(args: ExactObject, bound: BoundValue, depth: number): ExactObject | string {
  const path = bound.path.slice(depth);
  const [key = "", ...rest] = path;
  const declared = new Set(bound.siblings[depth]);
  const others = Object.entries(args).filter(([other]) => declared.has(other) || !standsFor(other, path));
  if (!rest.length) return Object.fromEntries([...others, [key, bound.value]]);
  const parent = getAt(args, [key]) ?? {};
  if (!isExactObject(parent)) return bound.path.slice(0, depth + 1).join(".");
  const inner = put(parent, bound, depth + 1);
  return typeof inner === "string" ? inner : Object.fromEntries([...others, [key, inner]]);
}

/** The arguments with these values, or the path of one that should hold a value and is no object. */
export function withBoundValues(args: ExactObject, values: BoundValue[]): ExactObject | string {
  return values.reduce<ExactObject | string>(
    (own, bound) => (typeof own === "string" ? own : put(own, bound, 0)),
    args,
  );
}
