import { Validator as LibraryValidator } from "@cfworker/json-schema";
import { Ajv2020 } from "ajv/dist/2020";
import fc from "fast-check";
import { expect, test } from "vitest";
import { schemaArbitrary, smallValue } from "@/testing/schema-arbitraries";
import { readObject } from "./read-object";
import { Validator } from "./validator";

const values = fc.array(smallValue, { minLength: 8, maxLength: 8 });

/** As the first release worded them, and as its recorded runs hold them. */
function releasedProblems(value, schema) {
  return new LibraryValidator(structuredClone(schema), "2020-12", false)
    .validate(value)
    .errors.filter(({ keyword }) => !["properties", "items", "$ref", "additionalProperties", "false"].includes(keyword))
    .map(({ instanceLocation, error }) => {
      const text = error
        .replace(/^Instance type "(\w+)" is invalid\. Expected (.+)\.$/, "Expected $2, not $1.")
        .replace("Instance does not have required property", "Missing")
        .replace(/^Instance/, "It");
      return `${instanceLocation.replace(/^#\/?/, "").replace(/.$/, "$&: ")}${text}`;
    });
}

test("it finds the problems that @cfworker/json-schema finds, in the same words and order", () => {
  const property = fc.property(schemaArbitrary(), values, (schema, all) => {
    for (const value of all) expect(new Validator(schema).problems(value)).toEqual(releasedProblems(value, schema));
  });
  fc.assert(property, { seed: 17, numRuns: 400 });
});

test.each([
  [{ contains: { type: "string" }, minContains: 2, maxContains: 3 }],
  [{ contains: { const: 1 } }],
  [{ maxProperties: 1 }],
  [{ anyOf: [{ properties: { a: { type: "string" } } }, { properties: { b: {} } }], unevaluatedProperties: false }],
  [{ allOf: [{ prefixItems: [{}] }], unevaluatedItems: { type: "number" } }],
  [{ $id: "urn:test:root", items: { $ref: "#text" }, $defs: { text: { $anchor: "text", type: "string" } } }],
  [
    {
      $id: "urn:test:root",
      items: { $ref: "urn:test:root#/$defs/none" },
      not: { const: 0 },
      $defs: { none: { type: "null" } },
    },
  ],
])("it agrees with Ajv on %j", (schema) => {
  const [ours, theirs] = [new Validator(schema), new Ajv2020({ strict: false }).compile(schema)];
  fc.assert(
    fc.property(smallValue, (value) => ours.fits(value, schema) === theirs(value)),
    { seed: 17, numRuns: 150 },
  );
});

test("what is read fits the schema, and reads the same again", () => {
  const property = fc.property(schemaArbitrary(), values, ({ $defs, ...inner }, all) => {
    const schema = { type: "object", properties: { value: inner }, $defs };
    const read = (object) => readObject(JSON.stringify(object), schema, { absent: "omitted" });
    for (const value of all) {
      const first = read({ value });
      expect(first).not.toHaveProperty("unreadable");
      if (first.problems) continue;
      expect(releasedProblems(first.value, schema)).toEqual([]);
      expect(read(first.value)).toEqual(first);
    }
  });
  fc.assert(property, { seed: 17, numRuns: 150 });
});
