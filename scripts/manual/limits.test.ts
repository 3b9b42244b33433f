import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { checkLimitSettings, LIMITS } from "@/lib/base/limit-setting";

const settings = Object.entries(LIMITS).map(([variable, limit]) => ({ variable, least: 1, ...limit }));
const page = readFileSync("docs/reference/limits.md", "utf8");

afterEach(() => vi.unstubAllEnvs());

test("the page of limits names the variables that the code reads, and no others", () => {
  expect(new Set(page.match(/TEAMWRIGHT_\w+/g))).toEqual(new Set(Object.keys(LIMITS)));
});

test.each(settings)("$variable has one row, with its default and its least value", ({ variable, byDefault, least }) => {
  const rows = page.split("\n").filter((line) => line.includes(`| \`${variable}\``));
  expect(rows).toHaveLength(1);
  const [, , written, , remedy] = rows[0].split("|");
  expect(/\d(,?\d)*/.exec(written)[0]).toBe(byDefault.toLocaleString("en"));
  expect(Number(/from (\d+) up/.exec(remedy)?.[1] ?? 1)).toBe(least);
});

test.each(settings)("a command does not start with an unusable $variable", ({ variable, least }) => {
  for (const value of ["abc", "1.5", String(least - 1)]) {
    vi.stubEnv(variable, value);
    expect(checkLimitSettings).toThrow(`${variable} is not a usable limit; set it to a whole number from ${least} up.`);
  }
  for (const value of [String(least), "1,000", ""]) {
    vi.stubEnv(variable, value);
    expect(checkLimitSettings).not.toThrow();
  }
});
