// Providers that check a request's tools as the real ones do, by their documented rules and in their own words.
import Ajv2020 from "ajv/dist/2020";
import { completion, refusal, startProvider, wireCall } from "./provider-server";

const NAME = /^[a-zA-Z0-9_-]{1,64}$/;
export const ajv = new Ajv2020({ strict: false, validateFormats: false });

/** Every schema in one, found without the code under test. */
function nodesOf(schema) {
  if (typeof schema !== "object" || schema === null) return [schema];
  const named = ["properties", "$defs", "definitions"].flatMap((key) => Object.values(schema[key] ?? {}));
  const listed = ["anyOf", "oneOf", "allOf", "prefixItems", "items"].flatMap((key) => schema[key] ?? []);
  const extra = typeof schema.additionalProperties === "object" ? [schema.additionalProperties] : [];
  return [schema, ...[...named, ...listed, ...extra].flatMap(nodesOf)];
}

function isValid(schema) {
  try {
    return Boolean(ajv.compile(schema));
  } catch {
    return false;
  }
}

function openAiProblem({ name, description, parameters, strict }) {
  const invalid = (cause) => `Invalid schema for function '${name}': ${cause}.`;
  const nodes = nodesOf(parameters);
  if (!NAME.test(name)) return "Invalid 'tools[0].function.name': string does not match pattern.";
  if (description.length > 1024) return "Invalid 'tools[0].function.description': string too long.";
  if (parameters.type !== "object" || ["oneOf", "anyOf", "allOf", "enum", "not"].some((key) => key in parameters)) {
    return invalid("schema must have type 'object' and not have 'oneOf'/'anyOf'/'allOf'/'enum'/'not' at the top level");
  }
  if (!parameters.properties) return invalid("object schema missing properties");
  if (!isValid(parameters) || nodes.some((node) => typeof node !== "object")) return invalid("not of type 'object'");
  if (nodes.some((node) => [node.type].flat().includes("array") && !node.items)) {
    return invalid("array schema missing items");
  }
  if (strict && nodes.some((node) => node.type === "object" && node.additionalProperties !== false)) {
    return invalid("'additionalProperties' is required to be supplied and to be false");
  }
}

function anthropicProblem({ name, parameters }) {
  const at = "tools.0.custom.input_schema";
  const keys = nodesOf(parameters).flatMap((node) => Object.keys(node.properties ?? {}));
  if (!NAME.test(name)) return "tools.0.custom.name: String should match pattern '^[a-zA-Z0-9_-]{1,64}$'";
  if (["oneOf", "anyOf", "allOf"].some((key) => key in parameters)) {
    return `${at}: input_schema does not support oneOf, allOf, or anyOf at the top level`;
  }
  if (!isValid(parameters)) return `${at}: JSON schema is invalid. It must match JSON Schema draft 2020-12`;
  if (keys.some((key) => !/^[a-zA-Z0-9_.-]{1,64}$/.test(key))) {
    return `${at}.properties: Property keys should match pattern '^[a-zA-Z0-9_.-]{1,64}$'`;
  }
}

const GEMINI_FIELDS = ["type", "format", "title", "description", "nullable", "enum", "default", "properties"];

function geminiProblem({ name, parameters }) {
  const at = "tools[0].function_declarations[0]";
  if (!/^[a-zA-Z_][\w.:-]{0,63}$/.test(name)) {
    return `${at}.name: Invalid function name. Must start with a letter or an underscore.`;
  }
  for (const node of nodesOf(parameters)) {
    const unknown = Object.keys(node).find((key) => ![...GEMINI_FIELDS, "required", "items", "anyOf"].includes(key));
    if (unknown)
      return `Invalid JSON payload received. Unknown name "${unknown}" at '${at}.parameters': Cannot find field.`;
    if (typeof node.type !== "string" && !node.anyOf)
      return `${at}.parameters: schema didn't specify the schema type field`;
    if (node.anyOf && Object.keys(node).length > 1) return `${at}.parameters: any_of must be the only field set`;
    if (node.enum && node.type !== "string") return `${at}.parameters.enum: only allowed for STRING type`;
    if (node.type === "array" && !node.items) return `${at}.parameters.items: missing field.`;
    if (node.required?.some((key) => !node.properties?.[key]))
      return `${at}.parameters.required: property is not defined`;
    if (Object.keys(node.properties ?? {}).some((key) => !/^[a-zA-Z_]\w{0,63}$/.test(key))) {
      return `${at}.parameters: Parameter names must start with a letter or an underscore`;
    }
  }
}

function llamaCppProblem({ parameters }) {
  const nodes = nodesOf(parameters);
  if (nodes.some(({ pattern }) => pattern && !/^\^.*\$$/.test(pattern))) {
    return "JSON schema conversion failed:\nPattern must start with '^' and end with '$'";
  }
  if (nodes.some(({ maxLength }) => maxLength >= 2000)) return "Failed to initialize samplers: failed to parse grammar";
}

export const TOOL_CHECKS = {
  openAi: openAiProblem,
  anthropic: anthropicProblem,
  gemini: geminiProblem,
  llamaCpp: llamaCppProblem,
};

function problemOf({ tools = [], messages, response_format }, check) {
  const calls = messages.flatMap(({ tool_calls = [] }) => tool_calls.map((call) => call.function));
  const names = [...messages, ...calls, response_format?.json_schema ?? {}].flatMap(({ name }) => name ?? []);
  if (!names.every((name) => NAME.test(name))) return "Invalid 'messages': string does not match pattern.";
  if (new Set(tools.map((tool) => tool.function.name)).size < tools.length) return "tools: Tool names must be unique.";
  return tools.map((tool) => check(tool.function)).find(Boolean);
}

/** A Chat Completions server in front of one provider. `answer(tools, body)` gives a text, or `[name, argumentsText]`s. */
export function startStrictProvider(check, answer = (_tools, _body) => "Done.") {
  return startProvider((body, { count }) => {
    const problem = problemOf(body, check);
    if (problem) return refusal(400, problem);
    const reply = answer(body.tools?.map((tool) => tool.function) ?? [], body);
    if (typeof reply === "string") return completion(reply);
    const tool_calls = reply.map(([name, text = "{}"], index) => wireCall(`call_${count}_${index}`, name, text));
    return completion({ content: null, tool_calls }, { finish_reason: "tool_calls" });
  });
}
