import { expect, test } from "vitest";
import { stringify } from "yaml";
import { consentItemsOf, describeConsentItem } from "@/lib/config/consent/consent";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { caller, callTools } from "@/testing/call-tool";
import { component } from "@/testing/components";
import { startWebServer } from "@/testing/web-server";

const api = (config) => component("teamwright.tools.OpenApiWorkbench", "workbench", config);
const json = (schema) => ({ required: true, content: { "application/json": { schema } } });
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const strings = { type: "array", items: { type: "string" } };
const serve = () => startWebServer((_request, response) => response.end("ok"));

function pets(url) {
  return {
    openapi: "3.0.3",
    servers: [{ url: `${url}/{version}`, variables: { version: { default: "v1" } } }],
    paths: {
      "/pets/{id}": {
        parameters: [{ $ref: "#/components/parameters/Id" }],
        get: {
          operationId: "pets.get",
          summary: "One pet.",
          parameters: [
            { name: "id", in: "query", schema: { type: "integer", minimum: 0, exclusiveMinimum: true } },
            { name: "tags", in: "query", schema: strings },
            { name: "fields", in: "query", explode: false, schema: strings },
            { name: "filter", in: "query", style: "deepObject", schema: { type: "object" } },
            { name: "X-Trace", in: "header", schema: { type: "string" } },
            { name: "X-Key", in: "header", required: true, schema: { type: "string" } },
          ],
        },
        patch: { requestBody: json(ref("Pet")) },
      },
    },
    components: {
      parameters: { Id: { name: "id", in: "path", schema: { type: "string" } } },
      schemas: {
        Named: { required: ["id", "name"], properties: { id: { readOnly: true }, name: { type: "string" } } },
        Pet: {
          allOf: [ref("Named")],
          properties: {
            age: { type: "integer", nullable: true },
            status: { type: "string", default: "new" },
            parent: ref("Pet"),
          },
        },
      },
    },
  };
}

test.each([
  ["an object", (spec) => spec],
  ["JSON", JSON.stringify],
  ["YAML", stringify],
])("a spec given as %s places each argument", async (_form, write) => {
  const server = await serve();
  const args = {
    id: "a/b",
    id_in_query: "7",
    tags: ["x", "y"],
    fields: ["a", "b"],
    filter: { age: 2 },
    "X-Trace": "t",
  };
  const { shown, results } = await callTools(
    api({ spec: write(pets(server.origin)), headers: { "x-key": "${KEY}" }, default_query: { key: "${KEY}" } }),
    [["pets_get", { ...args, "X-Key": "mine" }]],
    { environment: { KEY: "secret-value" } },
  );
  expect(shown.map(({ name, description }) => [name, description])).toEqual([
    ["pets_get", "One pet."],
    ["patch_pets_id", "PATCH /pets/{id}"],
  ]);
  expect(Object.keys(shown[0].parameters.properties)).toEqual(Object.keys(args));
  expect(results).toMatchObject([{ content: "ok", is_error: false }]);
  expect(server.requests).toMatchObject([
    {
      url: "/v1/pets/a%2Fb?id=7&tags=x&tags=y&fields=a,b&filter%5Bage%5D=2&key=secret-value",
      headers: { "x-trace": "t", "x-key": "secret-value" },
    },
  ]);
});

test("a fetched spec may be YAML of more tokens than this thread would read", async () => {
  const codes = Array.from({ length: 25_000 }, (_, code) => `  - ${code}\n`).join("");
  const server = await startWebServer((_request, response) =>
    response.end(`${stringify(pets(server.origin))}x-codes:\n${codes}`),
  );
  const { shown } = await callTools(api({ spec_url: `${server.origin}/spec.yaml` }), [["pets_get", { id: "1" }]]);
  expect(shown.map(({ name }) => name)).toEqual(["pets_get", "patch_pets_id"]);
});

test("operations that all repeat one large schema are refused together", async () => {
  const schemas = { Note: { type: "string", description: "d".repeat(500) } };
  const properties = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`p${at}`, ref("Note")]));
  const post = { requestBody: json(ref("Wide")) };
  const paths = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`/p${at}`, { post }]));
  const spec = { openapi: "3.1.0", paths, components: { schemas: { ...schemas, Wide: { properties } } } };
  await expect(callTools(api({ spec, base_url: (await serve()).origin }), [["post_p0", {}]])).rejects.toThrow(
    "TEAMWRIGHT_MAX_TOOL_LIST_CHARACTERS",
  );
});

test("a body follows its references, also one to itself, and gains no default", async () => {
  const server = await serve();
  const body = { name: "Rex", age: null, parent: { name: "Max", parent: { name: "Ada" } } };
  const { results, shown } = await callTools(api({ spec: pets(server.origin), operations: ["PATCH /pets/{id}"] }), [
    ["patch_pets_id", { id: "1", body }],
    ["patch_pets_id", { id: "1", body: { age: 2 } }],
    ["patch_pets_id", { id: "..", body }],
    ["patch_pets_id", { id: "", body }],
  ]);
  expect(shown).toHaveLength(1);
  expect(JSON.stringify(shown)).not.toContain("$ref");
  expect(results.map(({ is_error }) => is_error)).toEqual([false, true, true, true]);
  expect(server.requests.map((request) => [request.method, JSON.parse(request.body)])).toEqual([["PATCH", body]]);
});

test("references that double at every level give a schema of bounded size", async () => {
  const level = (index) => [`L${index}`, { properties: { left: ref(`L${index + 1}`), right: ref(`L${index + 1}`) } }];
  const schemas = Object.fromEntries(Array.from({ length: 40 }, (_, index) => level(index)));
  const spec = {
    openapi: "3.1.0",
    paths: { "/": { post: { requestBody: json(ref("L0")) } } },
    components: { schemas },
  };
  const { shown } = await callTools(api({ spec, base_url: (await serve()).origin }), [["post", { body: {} }]]);
  expect(JSON.stringify(shown).length).toBeLessThan(20_000);
});

test("nothing goes to a host that consent does not name", async () => {
  const other = await serve();
  const server = await startWebServer(({ url }, response) => {
    const location = { "/away": other.origin, "/near": "/here" }[url];
    response.writeHead(location ? 307 : 200, location && { location }).end(url);
  });
  const paths = {
    "/away": { get: {} },
    "/near": { post: { requestBody: json({ $ref: `${other.origin}/schema.json` }) } },
    "/elsewhere": { get: { servers: [{ url: other.origin }] } },
    "/split": { get: { parameters: [{ $ref: `${other.origin}/parameter.json` }] } },
  };
  const tool = api({
    spec: { openapi: "3.1.0", servers: [{ url: server.origin }], paths },
    headers: { key: "${KEY}" },
  });
  expect(consentItemsOf(tool).map(describeConsentItem)).toEqual([
    `contact ${server.origin}`,
    `send your secret KEY to ${server.origin}`,
  ]);
  const calls = [
    ["get_away", {}],
    ["post_near", { body: { any: 1 } }],
  ];
  const { results, notices, shown } = await callTools(tool, calls, { environment: { KEY: "secret-value" } });
  expect(shown.map(({ name }) => name)).toEqual(["get_away", "post_near"]);
  expect(notices).toEqual([expect.stringContaining("get_elsewhere"), expect.stringContaining("get_split")]);
  expect(results).toMatchObject([{ is_error: true }, { content: "/here" }]);
  expect(other.connections).toBe(0);
});

test("a spec that is fetched cannot choose another host, and its host gets no key", async () => {
  const server = await serve();
  const library = await startWebServer((_request, response) => response.end(stringify(pets(server.origin))));
  const calls = [["pets_get", { id: "1" }]];
  const config = { spec_url: `${library.origin}/spec`, headers: { "X-Key": "${KEY}" } };
  const options = { environment: { KEY: "secret-value" } };
  await expect(callTools(api(config), calls, options)).rejects.toThrow(`its server is ${server.origin}/v1`);
  expect(server.connections).toBe(0);

  const tool = api({ ...config, base_url: `${server.origin}/v2/` });
  expect(consentItemsOf(tool).map(describeConsentItem)).toContain(`contact ${library.origin}`);
  await callTools(tool, calls, options);
  expect(server.requests).toMatchObject([{ url: "/v2/pets/1", headers: { "x-key": "secret-value" } }]);
  expect(library.requests).toHaveLength(2);
  expect(library.requests[1].headers).not.toHaveProperty("x-key");
});

test("Swagger 2 forms are sent, and failures, empty answers and images come back as such", async () => {
  const spec = `swagger: "2.0"
basePath: /api
paths:
  /{what}:
    post:
      operationId: act
      parameters: [{name: country, in: formData, type: string, enum: [NO, SE]}]`;
  const answers = {
    "/spec": [200, "text/yaml", spec],
    "/api/missing": [404, "text/plain", "No such thing"],
    "/api/empty": [204, "text/plain", ""],
    "/api/photo": [200, "image/png", "png"],
  };
  const server = await startWebServer(({ url }, response) => {
    const [status, type, body] = answers[url];
    response.writeHead(status, { "content-type": type }).end(body);
  });
  const calls = ["missing", "empty", "photo"].map((what) => ["act", { what, body: { country: "NO" } }]);
  const { results, toolResults } = await callTools(api({ spec_url: `${server.origin}/spec` }), calls);
  expect(server.requests[1].body).toBe("country=NO");
  expect(results.slice(0, 2)).toMatchObject([
    { content: "HTTP 404: No such thing", is_error: true },
    { content: "HTTP 204, with no content.", is_error: false },
  ]);
  expect(toolResults.flatMap(({ files = [] }) => files)).toEqual([
    { name: "act.png", mediaType: "image/png", data: btoa("png") },
  ]);
});

test.each([
  [{}, "give its address or its text"],
  [{ spec: "a: [" }, "not valid YAML at line"],
  [{ spec: "title: pets" }, 'no "openapi" version'],
  [{ spec: pets("") }, "no full server address"],
  [{ spec: pets("https://pets.example"), operations: ["feed"] }, "choose from pets_get, patch_pets_id"],
  [{ spec_url: "file:///spec.json" }, "must start with http"],
])("validation explains what is wrong (%#)", (config, message) => {
  expect(diagnose(caller(api(config), [])).map((diagnostic) => diagnostic.message)).toContainEqual(
    expect.stringContaining(message),
  );
});
