import type { JsonObject } from "@/lib/config/json";
import type { OpenApiConfig } from "@/lib/config/kinds/openapi";
import { PATH_SLOT } from "@/lib/config/kinds/tools";
import type { ToolSchema } from "@/lib/config/messages";
import { freeName, type Operation, type Parameter } from "@/lib/config/openapi/operations";
import { SchemaWriter } from "./schema";

export const BODY = "body";
/** Some providers refuse a longer one. */
const MAX_DESCRIPTION = 1024;
/** OpenAPI says to ignore the first three as parameters. The rest belong to the connection. */
const RESERVED_HEADERS = ["accept", "content-type", "authorization", "host", "content-length", "transfer-encoding"];

/** An operation as a tool. */
export interface Action {
  operation: Operation;
  /** What its path is added to. */
  server: URL;
  /** By the name of the argument that fills each. */
  parameters: Map<string, Parameter>;
  schema: ToolSchema;
}

/** What the config sets is not the model's to fill in or to see. */
function isFixed({ name, place }: Parameter, { headers = {}, default_query = {} }: OpenApiConfig): boolean {
  if (place === "query") return Object.hasOwn(default_query, name);
  const fixed = [...RESERVED_HEADERS, ...Object.keys(headers).map((header) => header.toLowerCase())];
  return place === "header" ? fixed.includes(name.toLowerCase()) : place === "cookie" && fixed.includes("cookie");
}

/** Specs that are written by hand often leave a path's slots undeclared. */
function undeclared({ path, parameters }: Operation): Parameter[] {
  const slots = new Set([...path.matchAll(PATH_SLOT)].map(([, name = ""]) => name));
  const rest = { place: "path", isRequired: true, description: undefined, style: undefined, explode: false };
  return [...slots]
    .filter((slot) => !parameters.some(({ name, place }) => place === "path" && name === slot))
    .map((name) => ({ ...rest, name, schema: { type: ["string", "integer"] } }));
}

export function actionOf(
  operation: Operation,
  { spec, config, server }: { spec: JsonObject; config: OpenApiConfig; server: URL },
): Action {
  const { name, description, body } = operation;
  const taken = new Set(body ? [BODY] : []);
  const open = [...undeclared(operation), ...operation.parameters].filter((parameter) => !isFixed(parameter, config));
  const parameters = new Map(
    open.map((one) => [freeName(taken.has(one.name) ? `${one.name}_in_${one.place}` : one.name, taken), one]),
  );
  const writer = new SchemaWriter(spec);
  const fields = [...parameters, ...(body ? [[BODY, body] as const] : [])];
  const properties = fields.map(([argument, field]) => {
    const schema = writer.write(field.schema);
    const texts = new Set([field.description, schema.description].filter(Boolean).map(String));
    return [argument, { ...schema, ...(texts.size > 0 && { description: [...texts].join(" ") }) }];
  });
  const schema = {
    name,
    description: description.slice(0, MAX_DESCRIPTION).toWellFormed(),
    parameters: {
      type: "object",
      properties: Object.fromEntries(properties),
      required: fields.filter(([, { isRequired }]) => isRequired).map(([argument]) => argument),
      additionalProperties: false,
    },
  };
  return { operation, server, parameters, schema };
}
