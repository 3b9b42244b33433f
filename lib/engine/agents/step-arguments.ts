import { type Json, type JsonObject, textOf } from "@/lib/base/json";
import type { ExactJson } from "@/lib/base/json/exact";
import { withStepLimit } from "@/lib/base/step-limit";
import { fittedArguments } from "@/lib/config/steps/arguments";
import { bindQuery, type Dialect, isOnePlaceholder, type QueryParameter } from "@/lib/config/steps/sql-query";
import { asText, asTypeOf } from "@/lib/config/templating/values";
import type { Scope } from "../scope";

/** What a step sends a SQL tool. A model is offered only `query`. */
export const SQL_PARAMETERS = {
  type: "object",
  properties: { query: { type: "string" }, parameters: { type: "array" } },
};

function parameterValue({ as }: QueryParameter, value: Json): Json {
  if (as === "list") return [asTypeOf(value, { type: "array" })].flat();
  return as === "text" ? asText(value) : value;
}

export function sqlArguments(written: JsonObject, dialect: Dialect, owner: string, scope: Scope): Json {
  const query = textOf(written.query);
  if (query === undefined || isOnePlaceholder(query)) return scope.fill(written, owner);
  const { sql, parameters } = bindQuery(query, dialect);
  if (!parameters.length) return { query: sql };
  const templates = parameters.map(({ template }) => template);
  const values = scope.fill(templates, owner) as Json[];
  return {
    query: sql,
    parameters: parameters.map((parameter, index) => parameterValue(parameter, values[index] ?? null)),
  };
}

export function toolArguments(written: JsonObject, parameters: JsonObject, owner: string, scope: Scope): ExactJson {
  const filled = scope.fill(written, owner);
  return withStepLimit(`Reading the arguments of ${owner}`, () => fittedArguments(written, filled, parameters));
}
