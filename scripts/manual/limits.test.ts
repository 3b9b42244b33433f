import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { checkLimitSettings } from "@/lib/cli/check-limits";

const VARIABLE = /TEAMWRIGHT_(?:MAX_[A-Z_]+|SANDBOX_MEMORY_MB|WARM_SESSIONS)/g;
/** A variable beside its default, or the two that a condition chooses from, and then any least value. */
const SETTING = /"(TEAMWRIGHT_\w+)",\s+(?:megabytes: |[\w.]+ \? )?(\d[\d_]*)(?: : ([\d_]+))?(?:, ([\d_]+)\))?/g;

/** The source, with each constant that is a plain text or number written out where it is used. */
function withConstants(source) {
  const constants = new Map([...source.matchAll(/const ([A-Z_]+) = ("\w+"|[\d_]+);/g)].map((match) => match.slice(1)));
  return source.replace(/\b[A-Z_]+\b/g, (name) => constants.get(name) ?? name);
}

const numberOf = (text) => Number(text.replace(/[_,]/g, ""));
const sources = ["lib", "db"]
  .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)))
  .filter((path) => /(?<!\.test)\.ts$/.test(path))
  .map((path) => readFileSync(path, "utf8"))
  .filter((source) => source.includes("TEAMWRIGHT_"));
const settings = sources.flatMap((source) =>
  [...withConstants(source).matchAll(SETTING)].map(([, variable, byDefault, otherwise, least = "1"]) => ({
    variable,
    defaults: [byDefault, otherwise].filter(Boolean).map(numberOf),
    least: numberOf(least),
  })),
);
const lines = readFileSync("docs/reference/limits.md", "utf8").split("\n");
const namesIn = (texts) => new Set(texts.flatMap((text) => text.match(VARIABLE) ?? []));

afterEach(() => vi.unstubAllEnvs());

test("the page of limits names the variables that the code reads, and no others", () => {
  const found = new Set(settings.map(({ variable }) => variable));
  expect(found, "write each default as a number beside its variable").toEqual(namesIn(sources));
  expect(namesIn(lines)).toEqual(found);
});

test.each(settings)("$variable has one row, with its default and its least value", ({ variable, defaults, least }) => {
  const rows = lines.filter((line) => line.includes(`| \`${variable}\``));
  expect(rows).toHaveLength(1);
  const [, , byDefault, , remedy] = rows[0].split("|");
  const figures = byDefault.match(/\d[\d,]*/g).map(numberOf);
  expect(figures.slice(0, defaults.length)).toEqual(defaults);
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
