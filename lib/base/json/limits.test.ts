import fc from "fast-check";
import { expect, test } from "vitest";
import { pythonFormat } from "../python-format";
import { parseExact, stringifyExact } from "./exact";
import { isWithinJsonLimits } from "./limits";

const countOf = (value) =>
  typeof value === "object" && value ? Object.values(value).reduce((sum, item) => sum + countOf(item), 1) : 1;

test("values are counted exactly, whatever the strings hold", () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'"\\[]{},: a') });
  const property = fc.property(fc.jsonValue({ stringUnit: tricky }), fc.nat(2), (value, indent) => {
    const text = JSON.stringify(value, null, indent);
    expect(isWithinJsonLimits(text, countOf(value))).toBe(true);
    expect(isWithinJsonLimits(`[${text}]`, countOf(value))).toBe(false);
  });
  fc.assert(property, { seed: 17, numRuns: 300 });
});

test("parseExact takes the texts that JSON.parse takes, and no others", () => {
  const piece = fc.constantFrom(...'[]{},:"\\-.e', '"__proto__":', '"a"', "12345678901234567890", "0");
  const outcome = (parse) => {
    try {
      return JSON.stringify(parse());
    } catch ({ name }) {
      return name;
    }
  };
  const property = fc.property(fc.array(piece, { maxLength: 4 }), fc.constantFrom("%", "[%]", "{%}"), (all, around) => {
    const text = around.replace("%", all.join(""));
    expect(outcome(() => JSON.parse(stringifyExact(parseExact(text))))).toBe(outcome(() => JSON.parse(text)));
  });
  fc.assert(property, { seed: 17, numRuns: 3000 });
});

test("a short format string cannot repeat a long value without end", () => {
  expect(() => pythonFormat("{a}".repeat(10_000), { a: "x".repeat(100_000) })).toThrow("20,000,000 characters");
});
