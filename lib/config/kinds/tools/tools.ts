import { z } from "zod";
import { isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { ToolSchema } from "@/lib/protocol/messages";
import { defineKind, type Kind } from "../../kind";
import { PATH_SLOT } from "../../path-slot";
import { brokenReferences, schemaFields } from "../../schema/json-schema";
import { toolParameters } from "../../schema/pydantic-schema";
import { keysInAddress } from "../../secrets/key-spans";
import { referencesIn, referenceTo } from "../../secrets/references";
import { TOOL_DESCRIPTION, toolDescriptionSchema, toolNameSchema } from "../names";

const NAME = { title: "Name" };

const nameOf = (config: JsonObject): string | undefined => textOf(config.name);

/** The secrets in an HTTP tool's path. Where `amount` is an argument, `${amount}` is a dollar sign and a slot. */
export function secretsInPath(path: string, schema: Json | undefined): string[] {
  const names = referencesIn(path);
  const fields = names.length && isObject(schema) ? schemaFields(schema, schema) : [];
  return names.filter((name) => !fields.some((field) => field.name === name));
}

export function httpOrigin(config: { scheme: string; host: string; port: number }): string {
  const isBareIpv6 = config.host.includes(":") && !config.host.startsWith("[");
  return `${config.scheme}://${isBareIpv6 ? `[${config.host}]` : config.host}:${config.port}`;
}

export const httpTool = defineKind({
  provider: "autogen_ext.tools.http.HttpTool",
  type: "tool",
  label: "HTTP request",
  help: "Calls one web address with arguments that the model fills in.",
  icon: "globe",
  schema: z.object({
    name: toolNameSchema.meta(NAME),
    description: z
      .string()
      .optional()
      .meta({ ...TOOL_DESCRIPTION, alwaysExported: true }),
    method: z.enum(["GET", "POST", "PUT", "DELETE", "PATCH"]).default("POST").meta({ title: "Method" }),
    scheme: z.enum(["http", "https"]).default("http").meta({ title: "Scheme" }),
    host: z
      .string()
      .regex(/^[^\s/?#@\\]+$/, "must be a bare host name, such as api.example.com")
      .meta({ title: "Host" }),
    port: z.int().min(1).max(65535).meta({ title: "Port" }),
    path: z
      .string()
      .default("/")
      .meta({
        title: "Path",
        description: `{name} takes an argument, and ${referenceTo("NAME")} a secret. Other arguments go in the query for GET and DELETE, else in a JSON body.`,
        widget: "address",
      }),
    json_schema: jsonObjectSchema.meta({ title: "Arguments", widget: "schema" }),
    headers: z.record(z.string(), z.string()).optional().meta({
      title: "Headers",
      description: "A key written here moves to the secret store.",
      group: "Advanced",
      alwaysExported: true,
    }),
    return_type: z.enum(["text", "json"]).default("text").meta({ title: "Read the answer as", group: "Advanced" }),
    timeout: z.number().positive().default(5).meta({ title: "Timeout", description: "In seconds.", group: "Advanced" }),
  }),
  starter: {
    name: "look_up",
    description: "Looks something up.",
    method: "GET",
    scheme: "http",
    host: "localhost",
    port: 8000,
    path: "/",
    headers: null,
    json_schema: { type: "object", properties: { query: { type: "string" } }, required: ["query"] },
  },
  summary: nameOf,
  check(config, report) {
    if (!URL.canParse(httpOrigin(config))) {
      report.error(
        ["host"],
        `“${config.host}” is not a host name; give only the name here, and the port in its own field.`,
      );
    }
    for (const problem of brokenReferences(config.json_schema)) report.error(["json_schema"], problem);
    const { properties } = toolParameters(config.json_schema);
    const secrets = secretsInPath(config.path, config.json_schema);
    for (const { 1: name = "", index } of config.path.matchAll(PATH_SLOT)) {
      if (isObject(properties) && Object.hasOwn(properties, name)) continue;
      if (config.path[index - 1] === "$" && secrets.includes(name)) continue;
      report.warning(["path"], `The path uses {${name}}, which is not an argument; add it to the arguments' schema.`);
    }
  },
  credentialFields({ path, host, json_schema }) {
    if (typeof path !== "string") return [];
    const keys = keysInAddress(path, textOf(host) ?? "");
    return [{ path: ["path"], value: path, secrets: secretsInPath(path, json_schema), keys, isPart: true }];
  },
  endpoint: (config) => ({ address: httpOrigin(config) }),
  toolSchema: (config) => ({
    name: config.name,
    description: config.description ?? "",
    parameters: toolParameters(config.json_schema),
  }),
  repeatable: (config) => config.method === "GET",
});

interface BuiltInTool {
  provider: string;
  label: string;
  help: string;
  icon: string;
  name: string;
  description: string;
  parameters: JsonObject;
}

/** A tool that needs no set-up and changes nothing. */
function defineBuiltInTool({ name, description, parameters, ...kind }: BuiltInTool) {
  return defineKind({
    ...kind,
    type: "tool",
    schema: z.object({
      name: toolNameSchema.default(name).meta(NAME),
      description: toolDescriptionSchema(description),
    }),
    starter: { name },
    summary: (config) => nameOf(config) ?? name,
    toolSchema: (config): ToolSchema => ({
      name: config.name,
      description: config.description,
      parameters: { type: "object", ...parameters, additionalProperties: false },
    }),
    repeatable: () => true,
    harmless: () => true,
  });
}

export const calculatorTool = defineBuiltInTool({
  provider: "teamwright.tools.Calculator",
  label: "Calculator",
  help: "Exact decimal arithmetic, powers, roots, logarithms and trigonometry.",
  icon: "calculator",
  name: "calculator",
  description:
    "Evaluates an arithmetic expression. Knows + - * / % ^ !, parentheses, pi, e, and sqrt, cbrt, abs, round, floor, ceil, min, max, pow, exp, ln, log10, log2, sin, cos, tan, asin, acos, atan.",
  parameters: {
    properties: { expression: { type: "string", description: "For example (12.5 * 4) ^ 2" } },
    required: ["expression"],
  },
});

export const clockTool = defineBuiltInTool({
  provider: "teamwright.tools.Clock",
  label: "Clock",
  help: "The date and time in any city or time zone.",
  icon: "clock",
  name: "clock",
  description: "Gives the current date and time in a city or time zone.",
  parameters: {
    properties: {
      place: {
        type: "string",
        description:
          "A city such as Osaka or Portland, Maine, a zone such as Europe/Oslo, or an offset such as UTC+2. Leave it out for local time.",
      },
    },
    required: [],
  },
});

export const kinds: Kind[] = [calculatorTool, clockTool, httpTool];
