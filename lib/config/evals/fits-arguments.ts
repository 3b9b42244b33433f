import { isObject, type Json } from "@/lib/base/json";
import { equalsValue } from "../rules/evaluate";

/** An object need only have the wanted keys. Single values are compared as a rule compares them. */
export function fitsArguments(wanted: Json | undefined, actual: Json | undefined): boolean {
  if (Array.isArray(wanted))
    return (
      Array.isArray(actual) &&
      actual.length === wanted.length &&
      wanted.every((item, at) => fitsArguments(item, actual[at]))
    );
  if (isObject(wanted))
    return isObject(actual) && Object.keys(wanted).every((key) => fitsArguments(wanted[key], actual[key]));
  return wanted === null || wanted === undefined ? (actual ?? null) === null : equalsValue(wanted)(actual);
}
