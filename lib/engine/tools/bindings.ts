// Bound arguments: the team gives their values, and the model neither sees nor sets them.
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { getAt, type Json, type JsonObject } from "@/lib/base/json";
import { type ExactJson, type ExactObject, parseExact, stringifyExact, withDigitStrings } from "@/lib/base/json/exact";
import { memoizeByObject } from "@/lib/base/memoize";
import { withStepLimit } from "@/lib/base/step-limit";
import { type FoundArgument, findBound } from "@/lib/config/schema/argument-paths";
import { pick, unionOf } from "@/lib/config/schema/json-schema";
import { possibleParts } from "@/lib/config/schema/one-object";
import { withoutArguments } from "@/lib/config/schema/without-arguments";
import { exactOf } from "@/lib/config/templating/long-integers";
import { asTypeOf, shownValue } from "@/lib/config/templating/values";
import type { FunctionCall } from "@/lib/protocol/messages";
import type { Binding, Tool, ToolInvocation } from "../contracts";
import { readObject } from "../schema/read-object";
import type { Scope } from "../scope";
import { readArguments } from "./arguments";
import { type BoundValue, withBoundValues } from "./bound-values";

/** Pydantic's complaint about a missing argument quotes all the others, and so would show the model a bound one. */
const QUOTED_ARGUMENTS = /, input_value=\{.{0,200}?(?=, input_type=dict\])/g;

/** The value as the tool's schema wants it, or what is wrong with it. What cannot be told here is left to the tool. */
function fitted(value: Json, { schemas }: FoundArgument, root: JsonObject): { value: ExactJson } | { problem: string } {
  const properties = { value: unionOf(schemas) };
  const schema = { ...pick(root, ["$defs", "definitions"]), properties, required: ["value"] };
  const read = (given: Json) => readObject(stringifyExact({ value: exactOf(given) }), schema, { absent: "omitted" });
  const first = read(value);
  if ("unreadable" in first) return { value };
  const types = { anyOf: possibleParts(schemas, root).filter(({ type }) => type) };
  const last = "problems" in first ? read(asTypeOf(value, types)) : first;
  if ("value" in last) return { value: getAt(last.exact ? parseExact(last.exact) : last.value, ["value"]) ?? null };
  return { problem: "problems" in first ? first.problems.join(" ").replace(/^\/value: /, "") : "" };
}

function shown(values: BoundValue[]): JsonObject {
  return withDigitStrings(stringifyExact(Object.fromEntries(values.map(({ name, value }) => [name, value]))));
}

/** `invocation` with `values` in each form of its arguments, or what to tell the model. */
function merged(tool: Tool, invocation: ToolInvocation, values: BoundValue[]): ToolInvocation | { problem: string } {
  const { call, exactArguments } = invocation;
  let args = withBoundValues(
    exactArguments ? (parseExact(exactArguments) as ExactObject) : invocation.arguments,
    values,
  );
  if (typeof args !== "string" && !tool.checksOwnArguments) {
    const read = readArguments(stringifyExact(args), tool.schema.parameters);
    if ("problem" in read) return read;
    // Reading fills in defaults, and may drop what an alternative of a union does not name.
    args = withBoundValues(
      read.exactArguments ? (parseExact(read.exactArguments) as ExactObject) : read.arguments,
      values,
    );
  }
  if (typeof args === "string") return { problem: `The arguments do not fit the tool:\n${args} must be an object.` };
  const text = stringifyExact(args);
  const whole = readArguments(text);
  if ("problem" in whole) return whole;
  return {
    ...invocation,
    ...whole,
    call: { ...call, arguments: text },
    bound: { ...invocation.bound, ...shown(values) },
  };
}

/** Makes tools take `bindings`. The schema that the model sees is written once for each schema that comes in. */
export function binder(bindings: JsonObject): (tool: Tool) => Tool {
  if (!Object.keys(bindings).length) return (tool) => tool;
  const plans = new WeakMap<JsonObject, { found: Map<string, FoundArgument>; parameters: JsonObject }>();

  function planFor({ schema }: Tool) {
    return withStepLimit(`Binding the arguments of ${schema.name}`, () => {
      const { found, problems } = findBound(bindings, schema);
      if (problems[0]) throw new TeamwrightError("invalid_binding", problems[0][1]);
      const paths = Array.from(found.values(), ({ path }) => path);
      return { found, parameters: withoutArguments(schema.parameters, paths) };
    });
  }

  return (tool) => {
    const { schema } = tool;
    const plan = plans.get(schema.parameters) ?? planFor(tool);
    plans.set(schema.parameters, plan);

    function valuesFor(agent: string, scope: Scope): BoundValue[] {
      return withStepLimit(`Filling the bound arguments of ${schema.name}`, () =>
        Array.from(plan.found, ([name, argument]) => {
          const owner = `${agent} (for “${name}” of ${schema.name})`;
          const given = filled(bindings[name] ?? null, owner, scope);
          const result = fitted(given, argument, schema.parameters);
          if ("value" in result) return { ...argument, name, value: result.value };
          throw new TeamwrightError(
            "invalid_binding",
            `${agent} cannot call ${schema.name}, because “${name}” is bound to ${shownValue(given)}, which the tool does not take. ${result.problem} Correct the binding or the input.`,
          );
        }),
      );
    }

    const own = (invocation: ToolInvocation, scope: Scope) =>
      merged(tool, invocation, valuesFor(invocation.agent, scope));
    const binding: Binding = {
      values: (agent, scope) => ({ ...shown(valuesFor(agent, scope)), ...tool.binding?.values(agent, scope) }),
      apply(invocation, scope) {
        const bound = own(invocation, scope);
        return "problem" in bound ? bound : (tool.binding?.apply(bound, scope) ?? bound);
      },
    };
    return {
      ...tool,
      schema: { ...schema, parameters: plan.parameters },
      binding,
      async invoke(invocation, scope) {
        const bound = own(invocation, scope);
        if ("problem" in bound) return { content: bound.problem, isError: true };
        const result = await tool.invoke(bound, scope);
        return result.isError ? { ...result, content: result.content.replace(QUOTED_ARGUMENTS, "") } : result;
      },
    };
  };
}

/** A missing value ends the run even inside an agent that works as a tool, since no model can put it right. */
function filled(template: Json, owner: string, scope: Scope): Json {
  try {
    return scope.fill(template, owner);
  } catch (error) {
    if (!isTeamwrightError(error) || error.code !== "run_failed") throw error;
    throw new TeamwrightError("invalid_binding", error.message);
  }
}

/** For the event that shows a reply's calls: the bound values of each, if any has some. */
export function boundIn(calls: FunctionCall[], tools: Tool[], agent: string, scope: Scope) {
  const bindings = calls.map(({ name }) => tools.find(({ schema }) => schema.name === name)?.binding);
  if (!bindings.some(Boolean)) return undefined;
  const valuesOf = memoizeByObject((binding: Binding) => binding.values(agent, scope));
  return { teamwright: { bound: bindings.map((binding) => (binding ? valuesOf(binding) : {})) } };
}
