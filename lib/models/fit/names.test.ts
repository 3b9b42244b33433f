import { expect, test } from "vitest";
import { COMMON_NAME, fitNames, hashedName, toolRule } from "./names";

const shownFor = (...names) => Object.fromEntries(fitNames(names, COMMON_NAME));

test("a name is spelt in Latin letters, and a legal one is left alone", () => {
  expect(shownFor("files.read", "transfer_to_账单", "größe", "поиск", "$top", "2fa", "…", "")).toEqual({
    "files.read": "files_read",
    transfer_to_账单: expect.stringMatching(/^transfer_to_ZhangDan_\w{6}$/),
    größe: expect.stringMatching(/^grosse_\w{6}$/),
    поиск: expect.stringMatching(/^poisk_\w{6}$/),
    $top: "top",
    "…": expect.stringMatching(/^unnamed_\w{6}$/),
    "": "unnamed",
  });
});

test.each([
  ["differ only in refused characters", ["a.b", "a/b", "a b", "a_b"]],
  ["sound alike", ["是", "事", "市", "Shi"]],
  ["share 64 characters at each end", ["one", "two"].map((word) => `${"x".repeat(64)}${word}${"y".repeat(64)}`)],
  ["include another's fitted name", ["a.b", "a_b", hashedName("a.b", COMMON_NAME)]],
])("names that %s stay apart, in any order", (_, names) => {
  const fitted = shownFor(...names);
  const shown = names.map((name) => fitted[name] ?? name);
  expect(new Set(shown).size).toBe(names.length);
  for (const name of shown) expect(name).toMatch(/^[\w-]{1,64}$/);
  expect(shownFor(...names.toReversed())).toEqual(fitted);
});

test("a long name keeps its start and its end", () => {
  expect(Object.values(shownFor(`calendar_${"x".repeat(80)}_delete`))[0]).toMatch(/^calendar_x+_x+_delete_\w{6}$/);
});

test("for Gemini a name starts with a letter or an underscore, and still fits", () => {
  const fitted = fitNames(["2fa", "-v", "1".repeat(64)], toolRule(new Set(["plain_names"])));
  expect([...fitted.values()]).toEqual(["_-v", expect.stringMatching(/^_\w{1,63}$/), "_2fa"]);
});
