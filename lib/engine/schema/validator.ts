// JSON Schema 2020-12. Libraries take exponential time on nested unions and quadratic time on `uniqueItems`, and cannot
// be stopped, so this one remembers each reference's result and counts its steps.

import { getAt, isObject, type Json, type JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, isExactObject } from "@/lib/base/json/exact";
import { memoizeByObject } from "@/lib/base/memoize";
import { spendOnText, spendSteps, withStepLimit } from "@/lib/base/step-limit";
import { pointedAt } from "@/lib/config/schema/json-schema";
import {
  compileEnum,
  constProblem,
  type Finding,
  hasFormat,
  lengthProblems,
  numberProblems,
  repeatProblem,
  typeProblem,
} from "./keywords";
import { compilePattern, withPatternLimit } from "./patterns";

/** More would teach a model nothing, and fill its context. */
const MOST_PROBLEMS = 100;
const LONGEST_PROBLEM = 10_000;

type Key = string | number;

/** What one schema says of one value. */
class CheckResult {
  /** It can be false with no problem: an extra field or a loose time rules out an alternative, and is no error itself. */
  isValid = true;
  readonly problems: { at: string; text: string }[] = [];
  /** The fields or items that some keyword has looked at, for `unevaluatedProperties` and `unevaluatedItems`. */
  readonly evaluated: Key[] = [];

  add(...findings: Finding[]): void {
    for (const text of findings) if (text) this.record("", text);
  }

  /** `inner` is about the same value, or about the part of it under `key`. */
  include(inner: CheckResult, heading?: string, key?: Key): void {
    if (key !== undefined) this.evaluated.push(key);
    else if (inner.isValid) {
      spendSteps(inner.evaluated.length / 4);
      for (const seen of inner.evaluated) this.evaluated.push(seen);
    }
    if (inner.isValid) return;
    this.isValid = false;
    this.add(heading ?? false);
    const escaped = key === undefined ? "" : spendOnText(String(key)).replaceAll("~", "~0").replaceAll("/", "~1");
    const step = key === undefined ? "" : `/${encodeURI(escaped.toWellFormed())}`;
    for (const { at, text } of inner.problems) this.record(step + at, text);
  }

  private record(at: string, text: string): void {
    spendSteps(1);
    this.isValid = false;
    if (this.problems.length < MOST_PROBLEMS) this.problems.push({ at, text });
  }
}

function listOf(value: Json | undefined): Json[] {
  if (!Array.isArray(value)) return [];
  spendSteps(value.length);
  return value;
}

function entriesOf<Value>(object: Record<string, Value> | Json | undefined): [string, Value][] {
  const entries = isObject(object) ? Object.entries(object) : [];
  spendSteps(entries.length);
  return entries as [string, Value][];
}

function namedParts(value: Json | undefined, found = new Map<string, Json>()): Map<string, Json> {
  spendSteps(2);
  if (typeof value !== "object" || value === null) return found;
  if (isObject(value) && typeof value.$id === "string") found.set(value.$id, value);
  if (isObject(value) && typeof value.$anchor === "string") found.set(`#${value.$anchor}`, value);
  for (const part of Object.values(value)) namedParts(part, found);
  return found;
}

/** Checks values against the parts of one schema. Neither may change while it is in use. */
export class Validator {
  private readonly results = memoizeByObject((_: JsonObject) => new Map<ExactJson, CheckResult>());
  private readonly targetOf = memoizeByObject((schema: JsonObject) => this.resolve(String(schema.$ref)));
  private readonly enumOf = memoizeByObject(compileEnum);
  private readonly patterns = new Map<string, (text: string) => boolean>();
  private named: Map<string, Json> | undefined;

  constructor(private readonly root: JsonObject) {}

  /** Where `value` departs from the schema, one line each. Throws for a schema that cannot be applied. */
  problems(value: ExactJson, part = this.root): string[] {
    return this.check(value, part).problems.map(({ at, text }) =>
      (at.length > 1 ? `${at.slice(1)}: ${text}` : text).slice(0, LONGEST_PROBLEM),
    );
  }

  fits(value: ExactJson, part: JsonObject): boolean {
    return !this.check(value, part).problems.length;
  }

  private resolve(reference: string): Json {
    const byPath = pointedAt(reference, this.root);
    if (byPath !== undefined) return byPath;
    this.named ??= namedParts(this.root);
    const [base = "", fragment = ""] = reference.split("#");
    const owner = this.named.get(base);
    const found = this.named.get(reference) ?? (isObject(owner) ? pointedAt(`#${fragment}`, owner) : undefined);
    if (found !== undefined) return found;
    throw new Error(`The schema refers to “${reference}”, which it does not hold.`);
  }

  private matches(pattern: string, text: string): boolean {
    const test = this.patterns.get(pattern) ?? compilePattern(pattern);
    this.patterns.set(pattern, test);
    spendSteps(5);
    return test(text);
  }

  /** A reference that leads back to itself, with the same value, allows it. */
  private checkOnce(value: ExactJson, schema: Json): CheckResult {
    if (!isObject(schema)) return this.check(value, schema);
    const known = this.results(schema);
    let result = known.get(value);
    if (!result) {
      known.set(value, new CheckResult());
      result = this.check(value, schema);
      known.set(value, result);
    }
    return result;
  }

  private check(value: ExactJson, schema: Json | undefined): CheckResult {
    spendSteps(8);
    const result = new CheckResult();
    if (schema === false) result.isValid = false;
    if (!isObject(schema)) return result;
    if (schema.$recursiveRef === "#") result.include(this.checkOnce(value, this.root));
    if (typeof schema.$ref === "string") result.include(this.checkOnce(value, this.targetOf(schema)));
    result.add(typeProblem(value, schema), constProblem(value, schema));
    if (Array.isArray(schema.enum)) result.add(this.enumOf(schema.enum)(value));
    this.checkLogic(value, schema, result);
    if (isExactObject(value)) {
      this.checkNames(value, schema, result);
      this.checkFields(value, schema, result);
    } else if (Array.isArray(value)) this.checkItems(value, schema, result);
    else if (typeof value === "string") this.checkText(value, schema, result);
    else if (typeof value === "number" || typeof value === "bigint")
      result.add(...numberProblems(Number(value), schema));
    return result;
  }

  private checkLogic(value: ExactJson, schema: JsonObject, result: CheckResult): void {
    const combine = (parts: Json | undefined, problemWith: (matches: number, count: number) => Finding): void => {
      const results = listOf(parts).map((part) => this.check(value, part));
      const problem = problemWith(results.filter(({ isValid }) => isValid).length, results.length);
      result.add(problem);
      for (const part of results) if (problem || part.isValid) result.include(part);
    };
    if (schema.not !== undefined) result.add(this.check(value, schema.not).isValid && 'It matched "not" schema.');
    if (schema.anyOf) combine(schema.anyOf, (matches) => !matches && "It does not match any subschemas.");
    if (schema.allOf)
      combine(schema.allOf, (matches, count) => matches < count && "It does not match every subschema.");
    if (schema.oneOf)
      combine(schema.oneOf, (count) => count !== 1 && `It does not match exactly one subschema (${count} matches).`);
    if (schema.if === undefined) return;
    const condition = this.check(value, schema.if);
    if (condition.isValid) result.include(condition);
    const branch = condition.isValid ? "then" : "else";
    result.include(this.check(value, schema[branch]), `It does not match "${branch}" schema.`);
  }

  private checkNames(value: ExactObject, schema: JsonObject, result: CheckResult): void {
    const has = (name: Json): boolean => Object.hasOwn(value, String(name));
    for (const name of listOf(schema.required)) result.add(!has(name) && `Missing "${name}".`);
    const { minProperties, maxProperties, propertyNames } = schema;
    const fields = (minProperties ?? maxProperties ?? propertyNames) === undefined ? [] : entriesOf(value);
    result.add(
      fields.length < Number(minProperties) && `It does not have at least ${minProperties} properties.`,
      fields.length > Number(maxProperties) && `It has more than ${maxProperties} properties.`,
    );
    for (const [name] of propertyNames === undefined ? [] : fields) {
      const inner = this.check(name, propertyNames);
      if (!inner.isValid) result.include(inner, `Property name "${name}" does not match schema.`, name);
    }
    for (const group of [schema.dependentRequired, schema.dependentSchemas, schema.dependencies]) {
      for (const [name, needed] of entriesOf<Json>(group)) {
        if (!has(name)) continue;
        for (const other of listOf(needed)) result.add(!has(other) && `It has "${name}" but does not have "${other}".`);
        result.include(this.check(value, needed), `It has "${name}" but does not match dependant schema.`);
      }
    }
  }

  private checkFields(value: ExactObject, schema: JsonObject, result: CheckResult): void {
    const described = new Set<Key>();
    const checkField = (name: string, part: Json | undefined, heading?: string): void => {
      described.add(name);
      result.include(this.check(value[name] ?? null, part), heading, name);
    };
    for (const [name, part] of entriesOf<Json>(schema.properties))
      if (Object.hasOwn(value, name)) checkField(name, part);
    for (const [pattern, part] of entriesOf<Json>(schema.patternProperties)) {
      for (const [name] of entriesOf(value)) {
        if (!this.matches(pattern, name)) continue;
        checkField(name, part, `Property "${name}" matches pattern "${pattern}" but does not match associated schema.`);
      }
    }
    if (schema.additionalProperties !== undefined) {
      for (const [name] of entriesOf(value)) if (!described.has(name)) checkField(name, schema.additionalProperties);
    } else if (schema.unevaluatedProperties !== undefined) {
      const evaluated = new Set(result.evaluated);
      for (const [name] of entriesOf(value)) {
        if (evaluated.has(name)) continue;
        const heading = `Property "${name}" does not match unevaluated properties schema.`;
        checkField(name, schema.unevaluatedProperties, heading);
      }
    }
  }

  private checkItems(items: ExactJson[], schema: JsonObject, result: CheckResult): void {
    const { minItems, maxItems } = schema;
    result.add(
      items.length > Number(maxItems) && `Array has too many items (${items.length} > ${maxItems}).`,
      items.length < Number(minItems) && `Array has too few items (${items.length} < ${minItems}).`,
    );
    spendSteps(items.length);
    const [prefix, isTuple] = [listOf(schema.prefixItems), Array.isArray(schema.items)];
    for (const [index, item] of items.entries()) {
      const own = isTuple ? getAt(schema.items, [index]) : schema.items;
      if (index < prefix.length) result.include(this.check(item, prefix[index]), "Items did not match schema.", index);
      else if (own !== undefined) result.include(this.check(item, own), undefined, index);
      else if (isTuple && schema.additionalItems !== undefined)
        result.include(this.check(item, schema.additionalItems), "Items did not match additional items schema.", index);
    }
    if (schema.contains !== undefined) this.checkContains(items, schema, result);
    if (schema.unevaluatedItems !== undefined) {
      const [evaluated, heading] = [new Set(result.evaluated), "Items did not match unevaluated items schema."];
      for (const [index, item] of items.entries())
        if (!evaluated.has(index)) result.include(this.check(item, schema.unevaluatedItems), heading, index);
    }
    if (schema.uniqueItems) result.add(repeatProblem(items));
  }

  private checkContains(items: ExactJson[], schema: JsonObject, result: CheckResult): void {
    const { contains, minContains = 1, maxContains } = schema;
    const found = [...items.keys()].filter((index) => this.check(items[index] ?? null, contains).isValid);
    for (const index of found) result.evaluated.push(index);
    result.add(
      found.length < Number(minContains) && `Array must contain at least ${minContains} items matching schema.`,
      found.length > Number(maxContains) && `Array may contain at most ${maxContains} items matching schema.`,
    );
  }

  private checkText(text: string, schema: JsonObject, result: CheckResult): void {
    const { pattern, format } = schema;
    result.add(...lengthProblems(text, schema));
    if (typeof pattern === "string") result.add(!this.matches(pattern, text) && "String does not match pattern.");
    if (typeof format !== "string" || hasFormat(text, format)) return;
    if (format.endsWith("time")) result.isValid = false;
    else result.add(`String does not match format "${format}".`);
  }
}

/** Every use of a `Validator` for this schema and this JSON text goes inside. `work` may be run again, so it makes its own. */
export function withCheckLimits<Result>(schema: JsonObject, json: string, work: () => Result): Result {
  return withStepLimit("Checking this against the schema", () => {
    spendSteps(1);
    return withPatternLimit(schema, json, work);
  });
}
