import { describe, expect, test } from "vitest";
import { ajv, TOOL_CHECKS } from "@/testing/tool-limits";
import { fitParameters } from "./parameters";

const text = { type: "string" };
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const needing = (properties) => object(properties, { required: Object.keys(properties) });
const ref = (name) => ({ $ref: `#/$defs/${name}` });
const fitTo = (schema, ...limits) => fitParameters(schema, new Set(limits));

/** Each schema, with arguments that the tool takes. */
const WILD = {
  empty: [{}, {}],
  "no properties": [{ type: "object" }, {}],
  "no type": [{ properties: { a: text } }, { a: "x" }],
  "null fields": [
    { type: null, properties: { a: { ...text, description: null, enum: null } }, required: null },
    { a: "x" },
  ],
  "properties as an empty list": [{ type: "object", properties: [] }, {}],
  "a union at the top": [{ anyOf: [needing({ postcode: text }), needing({ town: text })] }, { town: "Vigo" }],
  "a union beside fields": [object({ id: text }, { oneOf: [{ required: ["id"] }, needing({ n: text })] }), { n: "x" }],
  "nested parts": [
    { allOf: [{ allOf: [ref("A")] }, needing({ b: text })], $defs: { A: needing({ a: text }) } },
    { a: "", b: "" },
  ],
  "a reference at the top": [{ ...ref("In"), $defs: { In: needing({ parcel: text }) } }, { parcel: "x" }],
  "enum and not at the top": [object({ a: text }, { enum: [{ a: "x" }], not: { required: ["b"] } }), { a: "x" }],
  definitions: [
    object({ a: { $ref: "#/definitions/A%3CB%3E" } }, { definitions: { "A<B>": needing({ b: text }) } }),
    { a: { b: "x" } },
  ],
  "a reference into a union": [
    { anyOf: [object({ a: text }), object({ b: { $ref: "#/anyOf/0/properties/a" } })] },
    { b: "x" },
  ],
  "an anchor": [object({ a: { $ref: "#word" } }, { $defs: { W: { $anchor: "word", ...text } } }), { a: "x" }],
  "broken references": [object({ a: ref("Gone"), b: { $ref: "https://example.com/b.json" } }), { a: 1, b: "x" }],
  "a circle of references": [object({ a: ref("A") }, { $defs: { A: ref("B"), B: ref("A") } }), { a: 1 }],
  "a tree": [
    { ...ref("N"), $defs: { N: object({ kids: { type: "array", items: ref("N") } }) } },
    { kids: [{ kids: [{}] }] },
  ],
  itself: [object({ next: { $ref: "#" } }), { next: { next: {} } }],
  "boolean schemas": [
    object({ any: true, never: false, list: { type: "array", items: true } }),
    { any: 1, list: ["x"] },
  ],
  "lists without items": [
    object({ a: { type: ["array", "null"] }, b: object({ c: { type: "array" } }) }),
    { a: [1], b: { c: ["x"] } },
  ],
  "an old tuple": [
    object({ at: { type: "array", items: [{ type: "number" }, text], additionalItems: false } }),
    { at: [1, "x"] },
  ],
  "draft 4": [
    object({ n: { type: "integer", minimum: 0, exclusiveMinimum: true, exclusiveMaximum: false, required: true } }),
    { n: 1 },
  ],
  "other languages' types": [
    object({ a: { type: "int" }, b: { type: "STRING" }, c: { type: "any" }, d: "string" }),
    { a: 1, b: "", c: true, d: "" },
  ],
  constants: [
    object({ a: { const: "x" }, b: { enum: [1, 2] }, c: { anyOf: [{ const: "p" }, { type: "null" }] } }),
    { a: "x", b: 2, c: "p" },
  ],
  bounds: [object({ a: { ...text, pattern: "\\S", maxLength: 10_000, minLength: "1" } }), { a: "x" }],
  "fields named as keywords": [
    object({ type: text, items: text, $ref: text, required: { type: "boolean" } }),
    { type: "", $ref: "", required: true },
  ],
  "odd names": [
    needing({ $filter: text, "ids[]": { type: "array", items: needing({ 城市: text }) } }),
    { $filter: "", "ids[]": [{ 城市: "" }] },
  ],
};

describe.each([
  ["openAi", []],
  ["anthropic", ["ascii_arguments"]],
  ["gemini", ["plain_schemas"]],
  ["llamaCpp", ["plain_schemas"]],
])("for %s", (provider, limits) => {
  test.each(Object.entries(WILD))("%s is accepted, and allows the tool's arguments", (_, [written, value]) => {
    const untouched = structuredClone(written);
    const { schema, names } = fitTo(written, ...limits);
    expect(TOOL_CHECKS[provider]({ name: "tool", description: "", parameters: schema })).toBeUndefined();
    const sent = names?.toProvider(JSON.stringify(value)) ?? JSON.stringify(value);
    expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(JSON.parse(sent))));
    expect(ajv.validate(schema, JSON.parse(sent))).toBe(true);
    expect(JSON.parse(names?.fromProvider(sent) ?? sent)).toEqual(value);
    expect(written).toEqual(untouched);
  });
});

test.each([
  object({ $filter: text, again: { $ref: "#/properties/$filter" } }, { $schema: "x", required: [] }),
  object(
    { a: ref("A"), b: { default: null, anyOf: [text, { type: "null" }] } },
    { $defs: { A: object({ a: ref("A") }) } },
  ),
  object({ pair: { type: "array", prefixItems: [text, text] }, free: { type: "object", default: { type: null } } }),
])("a legal schema is the same object (%#)", (schema) => {
  expect(fitTo(schema).schema).toBe(schema);
});

test("a union's shared demands stay, its tags become a list, and its choices are told in words", () => {
  const pickup = needing({ kind: { const: "pickup" }, id: text, store: text });
  const post = object({ kind: { const: "post" }, id: { type: "integer" }, note: text }, { required: ["kind", "id"] });
  const { schema, note } = fitTo({ oneOf: [ref("Pickup"), post], $defs: { Pickup: pickup } });
  const [kind, id] = [
    { type: "string", enum: ["pickup", "post"] },
    { anyOf: expect.arrayContaining([text, { type: "integer" }]) },
  ];
  expect(schema).toEqual(
    object(
      { kind: { ...kind, enum: expect.arrayContaining(kind.enum) }, id, store: text, note: text },
      { required: ["kind", "id"] },
    ),
  );
  expect(note).toBe('Give the arguments of one of these: {kind: "pickup", id, store} or {kind: "post", id, note?}.');
});

test("the plain form keeps what it drops as words", () => {
  const written = object({ code: { ...text, description: "A code.", pattern: "\\d+" }, size: { enum: [1, 2] } });
  expect(fitTo(written, "plain_schemas").schema.properties).toEqual({
    code: { ...text, description: 'A code. (pattern: "\\\\d+")' },
    size: { type: "integer", description: "One of [1,2]." },
  });
});

test("Ollama gets references written out, and only the keywords that it reads", () => {
  const written = object({ to: ref("Place") }, { $defs: { Place: needing({ city: text }) } });
  expect(fitTo(written, "ollama_schemas").schema.properties.to).toEqual(needing({ city: text }));
  const simple = object({ a: { ...text, title: "A" } });
  expect(fitTo(simple, "ollama_schemas").schema).toEqual(object({ a: text }));
});

test("Ollama is shown every choice of a union, and the true type of a constant", () => {
  const list = { type: "array", items: text };
  const written = object({ to: { anyOf: [text, list, { type: "null" }] }, level: { enum: [1, 2] }, v: { const: 2 } });
  expect(fitTo(written, "ollama_schemas").schema.properties).toEqual({
    to: { ...text, anyOf: [text, list] },
    level: { type: "integer", enum: [1, 2] },
    v: { type: "integer", enum: [2] },
  });
});

describe("argument names", () => {
  const row = object({ "a b": text, a_b: text, "id[]": { type: "integer" } });
  const written = object(
    {
      $rows: { type: "array", items: { anyOf: [ref("Row"), text] } },
      labels: { type: "object", additionalProperties: ref("Row") },
      again: { $ref: "#/properties/$rows" },
    },
    { $defs: { Row: row } },
  );
  const { names, schema } = fitTo(written, "ascii_arguments");

  test("change only where the schema declares them, and every value keeps its spelling", () => {
    const own =
      '{"$rows": [{"id[]": 7301958264410937351, "a_b": "id[]"}, "x"], "labels": {"id": {"id[]": 1.0}, "$rows": {}}, "again": [{"id[]": 2}]}';
    const shown =
      '{"rows": [{"id": 7301958264410937351, "a_b": "id[]"}, "x"], "labels": {"id": {"id": 1.0}, "$rows": {}}, "again": [{"id": 2}]}';
    expect(names.toProvider(own)).toBe(shown);
    expect(names.fromProvider(shown)).toBe(own);
  });

  test("may be written in their true form, and broken JSON is left for the tool to refuse", () => {
    for (const written of ['{"$rows": []}', '{"rows": [', "", "null"])
      expect(names.fromProvider(written)).toBe(written);
  });

  test("never take a legal neighbour's name, and say what they stand for", () => {
    expect(Object.keys(schema.$defs.Row.properties)).toEqual([expect.stringMatching(/^a_b_\w{6}$/), "a_b", "id"]);
    expect(schema.properties.rows.description).toContain("$rows");
  });
});

test.each([
  ["properties", (next) => object({ a: next, b: next, c: next })],
  ["parts", (next, level) => ({ allOf: [next, next], ...object({ [`$p${level}`]: next }) })],
  ["unions", (next, level) => ({ anyOf: [next, { ...next, title: "again" }, object({ p: { const: level } })] })],
])("references that multiply through %s give a small schema", (_, level) => {
  const $defs = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`L${n}`, level(ref(`L${(n + 1) % 40}`), n)]));
  for (const limits of [[], ["ascii_arguments"], ["plain_schemas"]]) {
    for (const top of [ref("L0"), object({ a: ref("L0") })]) {
      const { schema } = fitTo({ ...top, $defs }, ...limits);
      expect(Object.keys(schema.properties).length).toBeGreaterThan(0);
      expect(JSON.stringify(schema).length).toBeLessThan(200_000);
    }
  }
});

test("a schema thousands deep is cut off", () => {
  const deep = Array.from({ length: 3000 }).reduce((inner) => object({ a: inner }), text);
  expect(JSON.stringify(fitTo(deep, "ascii_arguments").schema).length).toBeLessThan(5000);
});

test("the plain form stays small where the choices of nested unions share their items", () => {
  const list = (items) => ({ type: "array", items, anyOf: [{ minItems: 1 }, { maxItems: 4 }] });
  const deep = Array.from({ length: 14 }).reduce(list, text);
  const { schema } = fitTo(object({ deep, last: text }), "plain_schemas");
  expect(JSON.stringify(schema).length).toBeLessThan(200_000);
  expect(TOOL_CHECKS.gemini({ name: "t", parameters: schema })).toBeUndefined();
  expect(schema.properties.last).toEqual(text);
});
