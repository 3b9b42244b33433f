// Checks what a session is given against the inputs that its team declares.
import { distance } from "fastest-levenshtein";
import { TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { declaredInputs, inputsSchemaOf } from "@/lib/config/inputs";
import { asTypeOf, shownValue } from "@/lib/config/templating/values";
import { coerceValue } from "./schema/read-object";
import { Validator, withCheckLimits } from "./schema/validator";

export const MOST_INPUT_CHARACTERS = 100_000;

function refusal(field: string | undefined, message: string): TeamwrightError {
  return new TeamwrightError("bad_request", message, { field });
}

function picked(values: JsonObject, test: (name: string) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(values).filter(([name]) => test(name)));
}

function takes(team: Component, name: string): boolean {
  return Object.hasOwn(declaredInputs(team), name) || Boolean(inputsSchemaOf(team)?.additionalProperties);
}

/** Those of `given` that the team takes. */
export function ownInputs(team: Component, given: JsonObject = {}): JsonObject {
  return picked(given, (name) => takes(team, name));
}

/** What the team's templates read: its own inputs, and the defaults of the rest. A null counts as not given. */
export function withDefaults(team: Component, given: JsonObject | undefined): JsonObject {
  const defaults = Object.entries(declaredInputs(team)).map(([name, schema]) => [name, getAt(schema, ["default"])]);
  const present = Object.entries(ownInputs(team, given)).filter(([, value]) => value !== null);
  return Object.fromEntries([...defaults, ...present].filter(([, value]) => value !== undefined));
}

/** For a way in that has only text, such as the command line: each declared input as the type that its schema asks for. */
export function typedInputs(team: Component, given: JsonObject): JsonObject {
  const [root, declared] = [inputsSchemaOf(team) ?? {}, declaredInputs(team)];
  const typed = Object.entries(given).map(([name, value = null]) => {
    const schema = getAt(declared, [name]);
    return [name, coerceValue(asTypeOf(value, schema), schema, root)];
  });
  return Object.fromEntries(typed);
}

/** The team's inputs among values that also hold other things, as OpenAI's `metadata` does. */
export function inputsAmong(team: Component, values: JsonObject): JsonObject {
  const declared = declaredInputs(team);
  return typedInputs(
    team,
    picked(values, (name) => Object.hasOwn(declared, name)),
  );
}

function unknownInput(team: Component, name: string): TeamwrightError {
  const names = Object.keys(declaredInputs(team));
  const shown = name.slice(0, 100);
  const meant = names.find((known) => distance(known.toLowerCase(), shown.toLowerCase()) <= 2);
  const remedy = names.length ? `; its inputs are ${names.slice(0, 20).join(", ")}.` : "; leave it out, or declare it.";
  return refusal(shown, `The team has no input “${shown}”${meant ? `. Did you mean “${meant}”?` : remedy}`);
}

function isRounded(value: Json | undefined): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return typeof value === "object" && value !== null && Object.values(value).some(isRounded);
}

/** The first thing that is wrong, as the start of a sentence, with the input that it concerns. */
function problemOf(schema: JsonObject, inputs: JsonObject): [field: string | undefined, cause: string] | undefined {
  const required = Array.isArray(schema.required) ? schema.required.map(String) : [];
  const [missing, ...more] = required.filter((name) => !Object.hasOwn(inputs, name));
  if (more.length) return [missing, `The inputs “${[missing, ...more].join("”, “")}” are missing`];
  if (missing !== undefined) return [missing, `The input “${missing}” is missing`];
  // An id that has lost its last digits is somebody else's.
  const rounded = Object.keys(inputs).find((name) => isRounded(inputs[name]));
  if (rounded)
    return [rounded, `The input “${rounded}” has more digits than a number keeps, so it must be declared as text`];
  return withCheckLimits(schema, JSON.stringify(inputs), () => {
    const validator = new Validator(schema);
    for (const [name, value = null] of Object.entries(inputs)) {
      const own = getAt(schema, ["properties", name]);
      const problem = isObject(own) ? validator.problems(value, own).at(-1) : undefined;
      if (problem) return [name, `The input “${name}” cannot be ${shownValue(value)} (${problem.replace(/\.$/, "")})`];
    }
    const problem = validator.problems(inputs).at(-1);
    return problem === undefined ? undefined : [undefined, `The inputs do not fit (${problem.replace(/\.$/, "")})`];
  });
}

/** Checks what a new session is given, and fills in the defaults. A refusal names the input. */
export function readInputs(team: Component, given: JsonObject = {}): JsonObject {
  const unknown = Object.keys(given).find((name) => !takes(team, name));
  if (unknown !== undefined) throw unknownInput(team, unknown);
  const schema = inputsSchemaOf(team);
  if (!schema) return {};
  const inputs = withDefaults(team, given);
  if (JSON.stringify(inputs).length > MOST_INPUT_CHARACTERS) {
    const message = `The inputs come to more than ${MOST_INPUT_CHARACTERS.toLocaleString("en")} characters; send a long text as the task or as a file.`;
    throw refusal(undefined, message);
  }
  const [field, cause] = problemOf(schema, inputs) ?? [];
  if (cause) throw refusal(field, `${cause}; give ${cause.endsWith("are missing") ? "them" : "a value that fits"}.`);
  return inputs;
}

/** A team may have been edited since its session began. The session's inputs must still do for it. */
export function assertInputsStillFit(team: Component, fixed: JsonObject): void {
  const schema = inputsSchemaOf(team);
  const [field, cause] = (schema && problemOf(schema, withDefaults(team, fixed))) ?? [];
  if (!cause) return;
  const message = `${cause}. This conversation began before the team asked for that, and its inputs are fixed; start a new one.`;
  throw new TeamwrightError("bad_request", message, { field, remedy: "new_session" });
}

/** A conversation's inputs may be given again, but only as they are. */
export function assertSameInputs(fixed: JsonObject, given: JsonObject, remedy: string): void {
  const changed = Object.keys(given).find((name) => !sameJson(getAt(fixed, [name]) ?? null, given[name] ?? null));
  if (changed === undefined) return;
  throw refusal(changed, `The input “${changed}” was fixed when this conversation began; ${remedy}.`);
}

/** The inputs of a fork that goes on with `team`. It can add only those that the original's team did not have. */
export function inputsOfFork(
  original: { team: Component; inputs: JsonObject },
  team: Component,
  given: JsonObject = {},
): JsonObject {
  const isNew = (name: string): boolean => !takes(original.team, name) && !Object.hasOwn(original.inputs, name);
  assertSameInputs(
    withDefaults(original.team, original.inputs),
    ownInputs(original.team, given),
    "start a new session to change it",
  );
  const added = picked(given, isNew);
  readInputs(team, { ...ownInputs(team, original.inputs), ...added });
  return { ...original.inputs, ...added };
}
