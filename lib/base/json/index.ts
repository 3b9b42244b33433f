import { spendOnText, spendSteps } from "../step-limit";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json | undefined;
}

/** The keys that lead from a document's root to one value in it. */
export type Path = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function getAt(root: unknown, path: Path): Json | undefined {
  let value = root as Json | undefined;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as JsonObject)[key];
  }
  return value;
}

/** A copy of `root` with `value` at `path`. `undefined` removes the key or the list item. */
export function setAt<Root extends Json>(root: Root, path: Path, value: Json | undefined): Root {
  return replace(root, path, value) as Root;
}

function replace(node: Json | undefined, path: Path, value: Json | undefined): Json | undefined {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  const child = replace(getAt(node, [key]), rest, value);
  if (Array.isArray(node) || (typeof key === "number" && !isObject(node))) {
    const list = Array.isArray(node) ? [...node] : [];
    spendSteps(list.length / 16);
    list.splice(Number(key), 1, ...(child === undefined ? [] : [child]));
    return list;
  }
  const object = isObject(node) ? node : {};
  spendSteps(4 * Object.keys(object).length);
  return child === undefined ? omit(object, String(key)) : { ...object, [key]: child };
}

export function omit<Value extends JsonObject>(object: Value, ...keys: string[]): Value {
  return Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key))) as Value;
}

/** Equality of JSON values: key order does not count, and an undefined key is an absent one. */
export function sameJson(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => sameJson(item, right[index]));
  }
  if (!isObject(left) || !isObject(right)) return false;
  return (
    Object.keys(left).every((key) => sameJson(left[key], getAt(right, [key]))) &&
    Object.keys(right).every((key) => right[key] === undefined || Object.hasOwn(left, key))
  );
}

/** `config.participants[0].config.name`; the root is `$`. */
export function formatPath(path: Path): string {
  const text = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return spendOnText(text).replace(/^\./, "") || "$";
}

export function startsWithPath(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => key === path[index]);
}

/** Undefined for text that is not JSON. */
export function parseJson(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function textOf(value: Json | undefined): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}
