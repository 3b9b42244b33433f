// Providers follow a reference only into `$defs`, or into the properties, and refuse one that leads nowhere.
import { type JsonObject, omit } from "@/lib/base/json";
import { referenceName, referredBy } from "@/lib/config/schema/json-schema";
import { repaired } from "./repair";
import { allSchemas, mapSubschemas } from "./subschemas";

const PORTABLE = /^#(\/(\$defs|properties)\/.+)?$/;
/** These give references another meaning, or are no longer referred to. */
const SCOPING = ["$defs", "definitions", "$id", "$schema", "$anchor"];

/** Finds what a reference names in `root`: by its path, or by an `$anchor` or `$id`. */
function finderIn(root: JsonObject): (reference: string) => JsonObject | undefined {
  let named: Map<unknown, JsonObject> | undefined;
  function byName(reference: string): JsonObject | undefined {
    named ??= new Map(allSchemas(root).map((schema) => [schema.$anchor ? `#${schema.$anchor}` : schema.$id, schema]));
    return named.get(reference);
  }
  const found = new Map<string, JsonObject | undefined>();
  return (reference) => {
    // A chain of references that is circular describes nothing.
    const chain = new Set<string>();
    const first = referredBy(reference, root) ?? byName(reference);
    let [name, target] = [reference, first];
    while (!found.has(name) && !chain.has(name) && typeof target?.$ref === "string") {
      chain.add(name);
      name = target.$ref;
      target = referredBy(name, root) ?? byName(name);
    }
    const end = found.has(name) ? found.get(name) : chain.has(name) ? undefined : (target ?? {});
    for (const link of chain) found.set(link, end);
    return end && first;
  };
}

export function hasPortableReferences(root: JsonObject): boolean {
  const find = finderIn(root);
  return allSchemas(root).every(({ $ref }) => typeof $ref !== "string" || (PORTABLE.test($ref) && find($ref)));
}

/** The schema repaired, with a definition under `$defs` for whatever it refers to. A broken reference allows anything. */
export function withDefinitions(root: JsonObject): JsonObject {
  const find = finderIn(root);
  const keys = new Map<JsonObject, string>();
  const taken = new Set<string>();

  function keyOf(target: JsonObject, reference: string): string {
    const known = keys.get(target);
    if (known) return known;
    const name = target === root ? "Arguments" : referenceName(reference).replace(/[^\w.-]/g, "_") || "Part";
    let key = name;
    for (let count = taken.size; taken.has(key); count++) key = `${name}_${count}`;
    taken.add(key);
    keys.set(target, key);
    return key;
  }

  function write(schema: JsonObject): JsonObject {
    const { $ref } = schema;
    const target = typeof $ref === "string" && find($ref);
    const reference = target && { $ref: `#/$defs/${keyOf(target, $ref)}` };
    return { ...reference, ...mapSubschemas(omit(schema, "$ref", ...SCOPING), write) };
  }

  const top = write(repaired(root));
  const definitions: [string, JsonObject][] = [];
  // Writing one definition may add more, which this loop then reaches.
  for (const [target, key] of keys) definitions.push([key, write(repaired(target))]);
  return definitions.length ? { ...top, $defs: Object.fromEntries(definitions) } : top;
}
