// Random JSON Schemas, and values from the same small alphabet, so that many of them fit.
import fc from "fast-check";

const name = fc.constantFrom("a", "b", "c/d");
const count = fc.nat(3);
const scalar = fc.constantFrom(null, true, 0, 1, 2.5, -3, "", "a", "ab", "7", "😀", "2026-01-31");
const typeName = fc.constantFrom("string", "number", "integer", "boolean", "object", "array", "null");
const plainCopy = (value) => JSON.parse(JSON.stringify(value));

export const smallValue = fc
  .letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(name, tie("value")),
    ),
  }))
  .value.map(plainCopy);

function keywordsOf(inner, more) {
  const list = fc.array(inner, { minLength: 1, maxLength: 3 });
  return {
    type: fc.oneof(typeName, fc.uniqueArray(typeName, { minLength: 1, maxLength: 3 })),
    const: smallValue,
    enum: fc.array(smallValue, { minLength: 1, maxLength: 3 }),
    required: fc.uniqueArray(name),
    pattern: fc.constantFrom("^a", "^.$", String.raw`\d|b`),
    format: fc.constantFrom("date", "email", "other"),
    uniqueItems: fc.boolean(),
    multipleOf: fc.constantFrom(0.5, 2),
    dependentRequired: fc.dictionary(name, fc.uniqueArray(name)),
    properties: fc.dictionary(name, inner),
    dependentSchemas: fc.dictionary(name, inner),
    patternProperties: fc.dictionary(fc.constantFrom("^a", "[bd]$"), inner),
    ...Object.fromEntries(
      "minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength minItems maxItems minProperties"
        .split(" ")
        .map((keyword) => [keyword, count]),
    ),
    ...Object.fromEntries(["anyOf", "allOf", "oneOf", "prefixItems"].map((keyword) => [keyword, list])),
    ...Object.fromEntries(
      "not if then else items propertyNames additionalProperties".split(" ").map((keyword) => [keyword, inner]),
    ),
    ...more(inner),
  };
}

/** `more` gives further keywords, or other values for some. The root defines `#/$defs/part`. */
export function schemaArbitrary(more = (_inner) => ({})) {
  const level = (inner, extra = {}) => {
    const entries = Object.entries({ ...keywordsOf(inner, more), ...extra });
    const entry = fc.oneof(...entries.map(([keyword, value]) => fc.tuple(fc.constant(keyword), value)));
    return fc.array(entry, { maxLength: 4 }).map(Object.fromEntries);
  };
  const leaf = level(fc.oneof(fc.boolean(), fc.record({ type: typeName })));
  const reference = { $ref: fc.constant("#/$defs/part") };
  return fc
    .tuple(level(level(leaf, reference), reference), leaf)
    .map(([root, part]) => plainCopy({ ...root, $defs: { part } }));
}

/** Keywords hold values of the wrong type, and references loop or lead nowhere. */
export const brokenSchema = schemaArbitrary((inner) => ({
  $ref: fc.constantFrom("#", "#/$defs/part", "#/nowhere", "#/properties/a", "%", 1),
  default: smallValue,
  ...Object.fromEntries(
    ["type", "properties", "items", "anyOf", "allOf", "required", "enum"].map((keyword) => [
      keyword,
      fc.oneof(smallValue, inner, fc.array(inner, { maxLength: 2 }), fc.dictionary(name, inner)),
    ]),
  ),
}));
