import fc from "fast-check";
import { expect, test } from "vitest";
import { calculate } from "./calculator";

test.each([
  ["0.1 + 0.2", "0.3"],
  ["2 + 3 * 4", "14"],
  ["10 - 4 - 3", "3"],
  ["-2 ^ 2", "-4"],
  ["2 ** 3 ** 2", "512"],
  ["2 ^ -1", "0.5"],
  ["-7 % 3", "2"],
  ["2 ^ 100", "1267650600228229401496703205376"],
  ["10!", "3628800"],
  ["1 / 3 * 3", "1"],
  ["1 / 3", "0.33333333333333333333"],
  ["SQRT(16) × 1.5e2 ÷ 4", "150"],
  ["round(36.285, 2)", "36.29"],
  ["max(1, 5, 3) + log(8, 2)", "8"],
  ["sin(pi)", "0"],
])("%s is %s", (expression, result) => {
  expect(calculate(expression)).toBe(result);
});

test.each([
  ["1 / 0", "Division by zero"],
  ["sqrt(-1)", "not a real number"],
  ["9 ^ 9 ^ 9", "too large"],
  ["exp(10 ^ 20)", "too large"],
  ["100000!", "factorial"],
  ["(1 + 2", "ends too early"],
  ["1,000 + 1", "thousands separators"],
  ["pow(2)", "does not take 1"],
  ["process.exit()", "Unknown name “process”"],
  ["constructor(1)", "Unknown name “constructor”"],
])("%s is refused", (expression, words) => {
  expect(() => calculate(expression)).toThrow(words);
});

test.each([
  ["atan(1e5000)", "1.5707963267948966192"],
  ["atan(-1e9999)", "-1.5707963267948966192"],
  ["atan(1e-9999)", "1e-9999"],
  ["cos(1e-5000)", "1"],
  ["ln(1e9999)", "23023.548344847462794"],
  ["0.5 ^ 1e9999", "0"],
  ["1e9999 % 7", "6"],
  [`sin(0.5${"0".repeat(1900)}1)`, "0.47942553860420300027"],
  [`${"(".repeat(999)}1${")".repeat(999)}`, "1"],
  ["round(1250, -2)", "1300"],
])("the extreme %# has a result", (expression, result) => {
  expect(calculate(expression)).toBe(result);
});

test.each([
  ["tan(1e5000)", "too large"],
  ["1e9999 * 10", "too large"],
  ["round(1, 1e9)", "whole number of places"],
  [Array(51).fill("1000!").join("-"), "more than 50 functions"],
])("the extreme %# is refused", (expression, words) => {
  expect(() => calculate(expression)).toThrow(words);
});

test("any expression gives a number or one of our own errors, and changes no later result", () => {
  const number = fc.constantFrom(..."0 1 2 0.5 1000 1e15 1e5000 1e-9999 1e99999999999999999 pi".split(" "));
  const name = fc.constantFrom(..."sqrt cbrt exp ln log2 sin cos tan asin acos atan round log factorial".split(" "));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      number,
      fc
        .tuple(name, fc.array(tie("expression"), { minLength: 1, maxLength: 2 }))
        .map(([call, all]) => `${call}(${all})`),
      fc
        .tuple(tie("expression"), fc.constantFrom(..."+-*/%^", "^-", "!+"), tie("expression"))
        .map((all) => all.join("")),
    ),
  }));
  const property = fc.property(fc.oneof({ arbitrary: expression, weight: 5 }, fc.string()), (text) => {
    let outcome;
    try {
      outcome = calculate(text);
    } catch ({ message }) {
      outcome = message;
    }
    expect(outcome).toMatch(/^(-?[\d.]+(e[+-]\d+)?$|The |That |A factorial|Division|Un|\w+ (does not take|needs))/);
    expect(calculate("2 / 3 * 3 + sqrt(2)")).toBe("3.4142135623730950488");
  });
  fc.assert(property, { seed: 17, numRuns: 500 });
});

test("whole numbers are computed exactly", () => {
  const whole = fc.bigInt(-(10n ** 15n), 10n ** 15n);
  const property = fc.property(whole, whole, whole, (a, b, c) => {
    expect(calculate(`${a} - ${b} * ${c}`)).toBe(String(a - b * c));
  });
  fc.assert(property, { seed: 17 });
});
