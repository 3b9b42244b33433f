// The expected texts follow the tables of examples in OpenAPI 3.1.1 and RFC 6570.
import { expect, test } from "vitest";
import { callTools } from "@/testing/call-tool";
import { component } from "@/testing/components";
import { startWebServer } from "@/testing/web-server";

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const text = { type: "string" };
const object = (properties, required) => ({ type: "object", properties, required });
const bodyIn = (type, schema, encoding) => ({ requestBody: { content: { [type]: { schema, encoding } } } });

/** Calls one operation once for each of `calls`. A request is undefined where the call was refused. */
async function act(operation, calls, { path = "/x", method = "post", spec, config, environment } = {}) {
  const server = await startWebServer((_request, response) => response.end(String(server.requests.length - 1)));
  const paths = { [path]: { [method]: { operationId: "act", ...operation } } };
  const api = component("teamwright.tools.OpenApiWorkbench", "workbench", {
    base_url: server.origin,
    spec: { ...(spec?.swagger ? {} : { openapi: "3.1.1" }), paths, ...spec },
    ...config,
  });
  const { results, shown } = await callTools(
    api,
    calls.map((args) => ["act", args]),
    { environment },
  );
  return { sent: results.map(({ content }) => server.requests[content]), results, shown: shown[0].parameters };
}

const COLORS = ["blue", ["blue", "a,b"], { R: 1, G: 2 }].map((color) => ({ color }));
const color = (place, fields) => ({ parameters: [{ name: "color", in: place, schema: {}, ...fields }] });

test.each([
  [undefined, undefined, ["blue", "blue,a%2Cb", "R,1,G,2"]],
  ["simple", true, ["blue", "blue,a%2Cb", "R=1,G=2"]],
  ["label", false, [".blue", ".blue,a%2Cb", ".R,1,G,2"]],
  ["label", true, [".blue", ".blue.a%2Cb", ".R=1.G=2"]],
  ["matrix", false, [";color=blue", ";color=blue,a%2Cb", ";color=R,1,G,2"]],
  ["matrix", true, [";color=blue", ";color=blue;color=a%2Cb", ";R=1;G=2"]],
])("a path in the style %s, explode %s", async (style, explode, expected) => {
  const { sent } = await act(color("path", { style, explode }), COLORS, { path: "/{color}" });
  expect(sent.map(({ url }) => url.slice(1))).toEqual(expected);
});

test.each([
  [{}, ["color=blue", "color=blue&color=a%2Cb", "R=1&G=2"]],
  [{ explode: false }, ["color=blue", "color=blue,a%2Cb", "color=R,1,G,2"]],
  [{ style: "spaceDelimited" }, ["color=blue", "color=blue%20a%2Cb", "color=R%201%20G%202"]],
  [{ style: "pipeDelimited" }, ["color=blue", "color=blue%7Ca%2Cb", "color=R%7C1%7CG%7C2"]],
  [{ style: "deepObject" }, ["color=blue", "color%5B0%5D=blue&color%5B1%5D=a%2Cb", "color%5BR%5D=1&color%5BG%5D=2"]],
  [
    { content: { "application/json": {} } },
    ['"blue"', '["blue","a,b"]', '{"R":1,"G":2}'].map((json) => `color=${encodeURIComponent(json)}`),
  ],
])("a query with %j", async (fields, expected) => {
  expect((await act(color("query", fields), COLORS)).sent.map(({ url }) => url.slice(3))).toEqual(expected);
});

test.each([
  ["header", {}, "color", ["blue", "blue,a,b", "R,1,G,2"]],
  ["header", { explode: true }, "color", ["blue", "blue,a,b", "R=1,G=2"]],
  ["cookie", {}, "cookie", ["color=blue", "color=blue; color=a%2Cb", "R=1; G=2"]],
  ["cookie", { explode: false }, "cookie", ["color=blue", "color=blue,a%2Cb", "color=R,1,G,2"]],
])("a %s with %j", async (place, fields, header, expected) => {
  expect((await act(color(place, fields), COLORS)).sent.map(({ headers }) => headers[header])).toEqual(expected);
});

test("an argument cannot leave its place, nor replace what the config fixes", async () => {
  const parameters = [
    { name: "file", in: "path", allowReserved: true, schema: text },
    { name: "at", in: "query", allowReserved: true, schema: text },
    { name: "more", in: "query", schema: { type: "object" } },
    { name: "X-Note", in: "header", schema: text },
    ...["session", "theme"].map((name) => ({ name, in: "cookie", schema: text })),
  ];
  const calls = [
    { file: "a/b c", at: "/a:b,c%20&d#e", more: { key: "mine", q: "${KEY}" }, theme: "a;b" },
    { file: "a/../b" },
    { file: "a", "X-Note": "one\r\nX-Other: two" },
  ];
  const config = { default_query: { key: "${KEY}" }, headers: { Cookie: "${COOKIE}" } };
  const environment = { KEY: "k", COOKIE: "session=s" };
  const { sent, results, shown } = await act({ parameters }, calls, { path: "/{file}", config, environment });
  expect(sent[0]).toMatchObject({
    url: "/a/b%20c?at=/a:b,c%20%26d%23e&q=%24%7BKEY%7D&key=k",
    headers: { cookie: "session=s; theme=a%3Bb" },
  });
  expect(shown.properties).not.toHaveProperty("session");
  expect(results.slice(1).map(({ content }) => content)).toEqual([
    expect.stringContaining("cannot be “..”"),
    expect.stringContaining("only one line"),
  ]);
});

test("a form follows its encoding", async () => {
  const encoding = {
    items: { style: "deepObject" },
    ids: { explode: false },
    list: { contentType: "application/json" },
  };
  const body = {
    note: "a b&c",
    tags: ["x", "y"],
    who: { a: 1 },
    items: [{ price: 5 }],
    ids: [1, 2],
    list: [1],
    none: null,
  };
  const { sent } = await act(bodyIn("application/x-www-form-urlencoded", { type: "object" }, encoding), [{ body }]);
  expect([...new URLSearchParams(sent[0].body)].map((pair) => pair.join(" = "))).toEqual([
    ...["note = a b&c", "tags = x", "tags = y", 'who = {"a":1}'],
    ...["items[0][price] = 5", "ids = 1,2", "list = [1]"],
  ]);
});

test("a multipart body has typed parts and files", async () => {
  const schema = object({ title: text, meta: { type: "object" }, sheet: ref("File"), tags: { type: "array" } });
  const { sent } = await act(
    bodyIn("multipart/form-data", schema, { sheet: { contentType: "text/csv, text/plain" } }),
    [{ body: { title: "Ré", meta: { a: 1 }, sheet: "a,b\n", tags: ["x", "y"] } }],
    {
      spec: { components: { schemas: { File: { type: "string", format: "binary" } } } },
      config: { headers: { "Content-Type": "multipart/form-data" } },
    },
  );
  const form = await new Response(sent[0].body, { headers: sent[0].headers }).formData();
  expect([form.get("title"), form.get("meta"), form.getAll("tags")]).toEqual(["Ré", '{"a":1}', ["x", "y"]]);
  expect([form.get("sheet").type, await form.get("sheet").text()]).toEqual(["text/csv", "a,b\n"]);
  expect(sent[0].body).toContain('name="meta"\r\nContent-Type: application/json');
});

test.each([
  ["application/merge-patch+json", {}, { a: null }, '{"a":null}'],
  ["application/json", text, "word", '"word"'],
  ["text/plain", text, "word", "word"],
  ["application/xml", object({ a: text }), "<a/>", "<a/>"],
  ["application/x-ndjson", { type: "array" }, [{ a: 1 }, { a: 2 }], '{"a":1}\n{"a":2}\n'],
])("a body of %s", async (type, schema, body, expected) => {
  const { sent } = await act(bodyIn(type, schema), [{ body }]);
  expect(sent).toMatchObject([{ body: expected, headers: { "content-type": type } }]);
});

test("a GET has its body, and asks for JSON where there is a choice", async () => {
  const responses = { 200: { content: { "application/xml": {}, "application/json": {} } } };
  const { sent } = await act({ ...bodyIn("application/json", {}), responses }, [{ body: { q: 1 } }], { method: "get" });
  expect(sent).toMatchObject([{ method: "GET", body: '{"q":1}', headers: { accept: "application/json, */*;q=0.8" } }]);
});

test("Swagger 2 lists and files", async () => {
  const list = (name, place, collectionFormat) => ({ name, in: place, type: "array", items: text, collectionFormat });
  const parameters = [
    list("a", "query"),
    list("b", "query", "multi"),
    list("c", "query", "tsv"),
    list("d", "formData"),
    { name: "e", in: "formData", type: "file" },
  ];
  const two = ["x", "y"];
  const { sent } = await act({ parameters }, [{ a: two, b: two, c: two, body: { d: two, e: "words" } }], {
    spec: { swagger: "2.0" },
  });
  const form = await new Response(sent[0].body, { headers: sent[0].headers }).formData();
  expect([sent[0].url, form.get("d"), await form.get("e").text()]).toEqual([
    "/x?a=x,y&b=x&b=y&c=x%09y",
    "x,y",
    "words",
  ]);
});

const schemas = {
  Stamp: { type: "string", readOnly: true },
  Record: object({ id: { type: "string", readOnly: true }, made: ref("Stamp"), kind: text }, ["id", "made"]),
  Link: { allOf: [ref("Record"), { required: ["id"] }] },
  Named: { nullable: true, ...object({ name: text }) },
  Pet: { oneOf: [object({ bark: text }, ["bark"]), object({ purr: text }, ["purr"])] },
};

test.each([
  ["read-only fields are not needed, and not sent", ref("Record"), { kind: "tug", made: "now" }, { kind: "tug" }],
  ["one that another part requires may be sent", ref("Link"), { id: "V7" }],
  ["or left out", ref("Link"), { kind: "tug" }],
  ["a required field need not be described", object({ a: text }, ["b"]), { b: 1 }],
  ["nor need any", { type: "object", required: ["b"] }, { a: 1, b: 1 }],
  ["a nullable part keeps the others' fields", { allOf: [ref("Named"), object({ age: {} })] }, { name: "Rex", age: 2 }],
  ["so does a union", { allOf: [ref("Pet"), object({ age: {} })] }, { purr: "low", age: 2 }],
  ["anyOf keeps fields of both", { anyOf: [object({ a: text }), object({ b: text })] }, { a: "1", b: "2" }],
  [
    "oneOf keeps the most fields",
    { oneOf: [object({ a: text }), object({ b: { type: "integer" } })] },
    { b: "2" },
    { b: 2 },
  ],
  ["null passes a nullable enum", object({ a: { ...text, enum: ["x"], nullable: true } }, ["a"]), { a: null }],
  ["choices take the declared type", object({ a: { ...text, enum: [1, 2] } }), { a: "1" }],
  ["patterned fields stay", { ...object({ a: text }), patternProperties: { "^x-": text } }, { "x-b": "1" }],
])("%s", async (_name, schema, body, expected = body) => {
  const { sent, results } = await act(bodyIn("application/json", schema), [{ body }], {
    spec: { components: { schemas } },
  });
  expect(results[0]).toMatchObject({ is_error: false });
  expect(JSON.parse(sent[0].body)).toEqual(expected);
});

test("of several servers, the one that was allowed is used", async () => {
  const other = await startWebServer((_request, response) => response.end());
  const server = await startWebServer((_request, response) => {
    const servers = [{ url: other.origin }, { url: "/{stage}", variables: { stage: { default: "v2" } } }];
    response.end(JSON.stringify({ openapi: "3.0.3", servers, paths: { "/x": { get: {} } } }));
  });
  await callTools(component("teamwright.tools.OpenApiWorkbench", "workbench", { spec_url: `${server.origin}/spec` }), [
    ["get_x", {}],
  ]);
  expect([server.requests[1].url, other.connections]).toEqual(["/v2/x", 0]);
});
