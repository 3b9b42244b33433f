import fc from "fast-check";
import { expect, test } from "vitest";
import { markLongIntegers, parseExact, restoreLongIntegers, rounded, stringifyExact } from "./exact";

const TEXT =
  '{"id":7301958264410937351,"more":[-9007199254740993,9007199254740991,1.5],"note":"\\" 7301958264410937351"}';

test("only an integer beyond 2^53 becomes a bigint, and it is written back with its digits", () => {
  expect(parseExact(TEXT)).toEqual({
    id: 7301958264410937351n,
    more: [-9007199254740993n, 9007199254740991, 1.5],
    note: '" 7301958264410937351',
  });
  expect(stringifyExact(parseExact(TEXT))).toBe(TEXT);
  expect(rounded(parseExact(TEXT))).toEqual(JSON.parse(TEXT));
});

test("all else is read as JSON.parse reads it", () => {
  const text = '{"a":1,"a":0.12345678901234567890,"__proto__":{"b":1e30},"isLosslessNumber":true}';
  expect(stringifyExact(parseExact(text))).toBe(JSON.stringify(JSON.parse(text)));
  expect(() => parseExact("[7301958264410937351,]")).toThrow(SyntaxError);
});

test("marked integers pass through JSON.parse and JSON.stringify", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.bigInt(), fc.string(), fc.integer())), (items) => {
      const text = stringifyExact(items);
      expect(restoreLongIntegers(JSON.stringify(JSON.parse(markLongIntegers(text))))).toBe(text);
    }),
  );
});
