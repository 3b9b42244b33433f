import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import type { Route } from "./route";

const errorSchema = z.object({
  error: z.object({
    code: z.string(),
    message: z.string(),
    review: z
      .array(z.looseObject({ action: z.string() }))
      .optional()
      .describe("With `consent_required`: what is not allowed"),
  }),
});

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  required: false,
  description: "Requests of one caller that have the same key are done once, and all get that answer",
  schema: { type: "string", maxLength: 255 },
};

const FORM = {
  type: "object",
  properties: {
    task: { type: "string" },
    json: { type: "string", description: "The other fields, as a JSON object" },
    file: { type: "array", items: { type: "string", format: "binary" } },
  },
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

function describeRoute({ name, operation, inPath, inQuery, inBody }: Route, schemas: Schemas): JsonObject {
  const { summary, permission, input, answer, bodyField, upload, sends = [] } = operation;
  const fieldOf = (key: string): z.ZodType => input.shape[key];
  const parameters = [...inPath, ...inQuery].map((key) => ({
    name: key,
    in: inPath.includes(key) ? "path" : "query",
    required: !fieldOf(key).safeParse(undefined).success,
    schema: schemas.convert(fieldOf(key), name),
  }));
  const fields = z.object(Object.fromEntries(inBody.map((key) => [key, fieldOf(key)])));
  const body = bodyField ? fieldOf(bodyField) : inBody.length ? fields : undefined;
  const taken = {
    ...(body && schemas.json(body, `${name}Body`)),
    ...(upload === "file" && { "application/octet-stream": {} }),
    ...(upload === "form" && { "multipart/form-data": { schema: FORM } }),
  };
  const content = {
    ...Object.fromEntries(sends.map((type) => [type, {}])),
    ...(answer && schemas.json(answer, `${name}Answer`)),
  };
  return {
    operationId: name,
    summary,
    "x-permission": permission,
    parameters: [...parameters, ...(permission === "runs.start" || operation.isIdempotent ? [IDEMPOTENCY_KEY] : [])],
    requestBody: Object.keys(taken).length ? { required: !body?.safeParse({}).success, content: taken } : undefined,
    responses: {
      [operation.status ?? 200]: { description: "Done", content },
      default: { $ref: "#/components/responses/Error" },
    },
  };
}

export function describeApi(routes: Route[], version: string): JsonObject {
  const schemas = new Schemas();
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)(\{.*\})?/g, "{$1}");
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: describeRoute(route, schemas) };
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
