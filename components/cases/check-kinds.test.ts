import { expect, test } from "vitest";
import { asKind, CHECK_KINDS, hasOwnCode, isHalfWritten } from "./check-kinds";

test("a check keeps its text, and its alternatives, through other kinds", () => {
  const lacks = { type: "holds", text: ["refund", "voucher"], not: true };
  for (const kind of ["not equals", "matches", "rubric"])
    expect(asKind(asKind(lacks, kind), "not holds")).toEqual(lacks);
});

test("only code that the user wrote is worth a question", () => {
  const check = CHECK_KINDS.python.make();
  expect(hasOwnCode(check)).toBe(false);
  expect(hasOwnCode({ ...check, function: { ...check.function, config: { source_code: "def f(): ..." } } })).toBe(true);
});

test("a blank check may be left out, and one with a wrong limit may not", () => {
  const checks = [CHECK_KINDS.holds.make(), CHECK_KINDS.max_cost.make(), { type: "max_cost", limit: Number.NaN }];
  expect(checks.map(isHalfWritten)).toEqual([false, false, true]);
});
