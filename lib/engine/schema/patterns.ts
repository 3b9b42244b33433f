// The regular expressions in a schema. RE2 answers in linear time where JavaScript's own engine may backtrack for ever.
// It has no lookarounds or back-references and is slow on long texts, so those go to JavaScript's, under a time limit.

import { RE2JS } from "re2js";
import type { JsonObject } from "@/lib/base/json";
import { memoizeByObject } from "@/lib/base/memoize";
import { withCpuLimit } from "./cpu-limit";
import { patternOf } from "./python-pattern";

/** The length of the text times the size of the compiled pattern. */
const MOST_LINEAR_STEPS = 100_000;
/** RE2 writes out every copy of a counted repeat, which takes longer than any match. */
const LONG_REPEAT = /\{(\d+,)?\d{3}/;
const CHARACTERS_PER_MS = 1000;
const MOST_EXTRA_MS = 100;

function compileLinear(native: RegExp): RE2JS | undefined {
  if (LONG_REPEAT.test(native.source)) return undefined;
  try {
    return RE2JS.compile(RE2JS.translateRegExp(native));
  } catch {
    return undefined;
  }
}

/** Throws a `SyntaxError` for a pattern in another dialect. Use it only inside `withPatternLimit`. */
export function compilePattern(source: string): (text: string) => boolean {
  const native = patternOf(source);
  const linear = compileLinear(native);
  const longestText = linear ? MOST_LINEAR_STEPS / linear.programSize() : 0;
  return (text) => (linear && text.length <= longestText ? linear : native).test(text);
}

const hasPatterns = memoizeByObject((schema: JsonObject) =>
  /"pattern(Properties)?":|"format":"regex"/.test(JSON.stringify(schema)),
);

/** `json` is the text of what is checked. A long one is given more time. */
export function withPatternLimit<Result>(schema: JsonObject, json: string, work: () => Result): Result {
  if (!hasPatterns(schema)) return work();
  // Loads the engine, which must not be stopped half-way.
  RE2JS.compile("");
  const extraMs = Math.min(Math.floor(json.length / CHARACTERS_PER_MS), MOST_EXTRA_MS);
  return withCpuLimit("Matching this against the patterns of the schema", work, extraMs);
}
