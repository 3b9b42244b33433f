import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { defineRoute, type Route } from "./route";

const errorSchema = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

const FORM = {
  type: "object",
  properties: { task: { type: "string" }, file: { type: "array", items: { type: "string", format: "binary" } } },
};

/** Converts schemas, and gathers the definitions that they refer to under `components`. */
class Schemas {
  readonly shared: JsonObject = {};

  convert(schema: z.ZodType, name: string): JsonObject {
    const text = JSON.stringify(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }));
    const {
      $schema: _,
      $defs = {},
      ...converted
    } = JSON.parse(text.replaceAll('"#/$defs/', `"#/components/schemas/${name}`));
    for (const [key, definition] of Object.entries<JsonObject>($defs)) this.shared[name + key] = definition;
    return converted;
  }

  json(schema: z.ZodType, name: string): JsonObject {
    return { "application/json": { schema: this.convert(schema, name) } };
  }
}

function operation(route: Route, schemas: Schemas): JsonObject {
  const { name, summary, query, body, answer, sends = [] } = route;
  const inPath = [...route.path.matchAll(/:(\w+)/g)].map(([, key]) => ({
    name: key,
    in: "path",
    required: true,
    schema: { type: "string" },
  }));
  const inQuery = Object.entries<z.ZodType>(query?.shape ?? {}).map(([key, field]) => ({
    name: key,
    in: "query",
    required: !field.safeParse(undefined).success,
    schema: schemas.convert(field, name),
  }));
  const taken = {
    ...(body && schemas.json(body, `${name}Body`)),
    ...(route.takesFile && { "application/octet-stream": {} }),
    ...(route.takesForm && { "multipart/form-data": { schema: FORM } }),
  };
  const content = {
    ...Object.fromEntries(sends.map((type) => [type, {}])),
    ...(answer && schemas.json(answer, `${name}Answer`)),
  };
  return {
    operationId: name,
    summary,
    parameters: [...inPath, ...inQuery],
    requestBody: Object.keys(taken).length ? { required: !body?.safeParse({}).success, content: taken } : undefined,
    responses: {
      [route.status ?? 200]: { description: "Done", content },
      default: { $ref: "#/components/responses/Error" },
    },
  };
}

function describeApi(routes: Route[], version: string): JsonObject {
  const schemas = new Schemas();
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)(\{.*\})?/g, "{$1}");
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operation(route, schemas) };
  }
  const health = {
    description: "The database is ready",
    content: schemas.json(z.object({ status: z.literal("ok") }), "health"),
  };
  const responses = { 200: health, 503: { description: "The database does not answer" } };
  paths["/api/health"] = {
    get: { operationId: "getHealth", summary: "Whether the server is up", security: [], responses },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Teamwright", version },
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer", description: "An API key, or the access token" } },
      responses: { Error: { description: "The cause and the remedy", content: schemas.json(errorSchema, "error") } },
      schemas: schemas.shared,
    },
  };
}

/** `routes`, and one more that describes them. */
export function withDescription(routes: Route[], version: string): Route[] {
  const description = defineRoute({
    method: "GET",
    path: "/api/openapi.json",
    name: "describeApi",
    summary: "This document",
    sends: ["application/json"],
    handle: async () => Response.json(describeApi(all, version)),
  });
  const all: Route[] = [...routes, description];
  return all;
}
