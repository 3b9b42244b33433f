import { type JsonObject, omit } from "@/lib/base/json";
import type { ToolSchema } from "@/lib/protocol/messages";
import { PATH_SLOT } from "../path-slot";
import { takesObjects } from "./media-types";
import { type Body, type Operation, type Parameter, reserveName } from "./operations";
import { writeSchemas } from "./schema";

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

export interface ActionOptions {
  spec: JsonObject;
  server: URL;
  /** What the config sets, with its references filled in. */
  fixed: { headers: Iterable<[string, string]>; query: Record<string, string> };
}

/** What the config sets is not the model's to fill in or to see. */
function isFixed({ name, place }: Parameter, { headers, query }: ActionOptions["fixed"]): boolean {
  if (place === "query") return Object.hasOwn(query, name);
  const byName = new Map(Array.from(headers, ([header, value]) => [header.toLowerCase(), value]));
  if (place === "header") return [...RESERVED_HEADERS, ...byName.keys()].includes(name.toLowerCase());
  const cookies = place === "cookie" ? (byName.get("cookie")?.split(";") ?? []) : [];
  return cookies.some((cookie) => cookie.trim().startsWith(`${name}=`));
}

/** A type that cannot be made from an object, such as XML, is written by the model, which is shown the fields. */
function bodySchema({ mediaType }: Body, schema: JsonObject): JsonObject {
  if (takesObjects(mediaType) || schema.type === "string") return schema;
  const shape = omit(schema, "description");
  const fields = Object.keys(shape).length ? `Its content follows this schema: ${JSON.stringify(shape)}` : undefined;
  return {
    type: "string",
    description: [schema.description, `Write it as ${mediaType}.`, fields].filter(Boolean).join(" "),
  };
}

/** Specs that are written by hand often leave a path's slots undeclared. */
function undeclared({ path, parameters }: Operation): Parameter[] {
  const slots = new Set([...path.matchAll(PATH_SLOT)].map(([, name = ""]) => name));
  const rest = { place: "path", isRequired: true, description: undefined, style: "simple", explode: false };
  for (const { name, place } of parameters) if (place === "path") slots.delete(name);
  return [...slots].map((name) => ({ ...rest, name, schema: { type: ["string", "integer"] } }));
}

export function actionOf(operation: Operation, { spec, server, fixed }: ActionOptions): Action {
  const { name, description, body } = operation;
  const taken = new Set(body ? [BODY] : []);
  const open = [...undeclared(operation), ...operation.parameters].filter((parameter) => !isFixed(parameter, fixed));
  const parameters = new Map(
    open.map((one) => [reserveName(taken.has(one.name) ? `${one.name}_in_${one.place}` : one.name, taken), one]),
  );
  const fields = [...parameters, ...(body ? [[BODY, body] as const] : [])];
  const schemas = writeSchemas(
    fields.map(([, field]) => field.schema),
    spec,
  );
  const properties = fields.map(([argument, field], index) => {
    const written = schemas[index] ?? {};
    const schema = field === body ? bodySchema(body, written) : written;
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
