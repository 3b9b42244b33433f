// Checks what a session is given against the inputs that its team declares.
import { closestName } from "@/lib/base/closest-name";
import { TeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json, type JsonObject, sameJson } from "@/lib/base/json";
import { type Component, withExtension } from "@/lib/config/component";
import { declaredInputs, inputsSchemaOf } from "@/lib/config/inputs";
import { asTypeOf, shownValue } from "@/lib/config/templating/values";
import { coerceValue } from "./schema/read-object";
import { Validator, withCheckLimits } from "./schema/validator";

const MOST_INPUT_CHARACTERS = 100_000;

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

/**
 * For a way in that has only text, such as the command line: each declared input as the type that its schema asks for.
 * An empty text, as an unset variable of a shell gives, counts as not given.
 */
export function typedInputs(team: Component, given: JsonObject): JsonObject {
  const [root, declared] = [inputsSchemaOf(team) ?? {}, declaredInputs(team)];
  const typed = Object.entries(given).map(([name, value = null]) => {
    const schema = getAt(declared, [name]);
    return [name, value === "" ? null : coerceValue(asTypeOf(value, schema), schema, root)];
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
  const meant = closestName(shown, names);
  const remedy = names.length ? `; its inputs are ${names.slice(0, 20).join(", ")}.` : "; leave it out, or declare it.";
  return refusal(shown, `The team has no input “${shown}”${meant ? `. Did you mean “${meant}”?` : remedy}`);
}

function isRounded(value: Json | undefined): boolean {
  if (typeof value === "number") return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return typeof value === "object" && value !== null && Object.values(value).some(isRounded);
}

interface Problem {
  field?: string;
  /** The start of a sentence. */
  cause: string;
  remedy: string;
}

export function problemOf(schema: JsonObject, inputs: JsonObject): Problem | undefined {
  const required = Array.isArray(schema.required) ? schema.required.map(String) : [];
  const missing = required.filter((name) => !Object.hasOwn(inputs, name));
  const [first, second] = missing;
  if (first !== undefined) {
    const cause = second ? `The inputs “${missing.join("”, “")}” are missing` : `The input “${first}” is missing`;
    return { field: first, cause, remedy: `give ${second ? "each" : "it"} a value` };
  }
  // An id that has lost its last digits is somebody else's.
  const rounded = Object.keys(inputs).find((name) => isRounded(inputs[name]));
  if (rounded) {
    return {
      field: rounded,
      cause: `The input “${rounded}” has more digits than a number keeps`,
      remedy: "declare it as text",
    };
  }
  return withCheckLimits(schema, JSON.stringify(inputs), () => {
    const validator = new Validator(schema);
    const misfit = (value: Json, part: Json | undefined): string | undefined =>
      isObject(part) ? validator.problems(value, part).at(-1)?.replace(/\.$/, "") : undefined;
    for (const [field, value = null] of Object.entries(inputs)) {
      const why = misfit(value, getAt(schema, ["properties", field]));
      if (why)
        return { field, cause: `The input “${field}” cannot be ${shownValue(value)} (${why})`, remedy: "correct it" };
    }
    const why = misfit(inputs, schema);
    return why ? { cause: `The inputs do not fit their schema (${why})`, remedy: "correct them" } : undefined;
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
  const problem = problemOf(schema, inputs);
  if (problem) throw refusal(problem.field, `${problem.cause}; ${problem.remedy}.`);
  return inputs;
}

/** As `readInputs`, for a part of the inputs. Of the rest, only those in `needed` are still required. */
export function readSomeInputs(team: Component, given: JsonObject = {}, needed = Object.keys(given)): JsonObject {
  const schema = inputsSchemaOf(team);
  const required = [schema?.required ?? []].flat().filter((name) => needed.includes(String(name)));
  return readInputs(schema ? withExtension(team, { inputs: { ...schema, required } }) : team, given);
}

/** Adds the inputs that a server was started with, as text. A caller may repeat one, but not change it. */
export function withFixedInputs(team: Component, texts: JsonObject, given: JsonObject = {}): JsonObject {
  const fixed = typedInputs(team, texts);
  const changed = Object.keys(fixed).find((name) => !sameJson(getAt(given, [name]) ?? fixed[name], fixed[name]));
  if (changed !== undefined) throw refusal(changed, `The input “${changed}” is fixed on this server; leave it out.`);
  return { ...given, ...fixed };
}

/** A team may have been edited since its session began. The session's inputs must still do for it. */
export function assertInputsStillFit(team: Component, fixed: JsonObject): void {
  const schema = inputsSchemaOf(team);
  const { field, cause } = (schema && problemOf(schema, withDefaults(team, fixed))) ?? {};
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
