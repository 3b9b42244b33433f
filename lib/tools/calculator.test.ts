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
