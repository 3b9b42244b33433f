import { expect, test } from "vitest";
import { formatFields, pythonFormat } from "./python-format";

test.each([
  ["{v:>6}", "é1", "    é1"],
  ["{v:*^7}", "ab", "**ab***"],
  ["{v:5}|", "ab", "ab   |"],
  ["{v:.2}", "abc", "ab"],
  ["{v!a}", "é", "'\\xe9'"],
  ["{v!r:>6}", "a", "   'a'"],
  ["{v[0]}", "abc", "a"],
  ["{v[a][1]}", { a: [1, true] }, "True"],
  ["{v:03d}", -7, "-07"],
  ["{v:+,}", 1234567, "+1,234,567"],
  ["{v:,.2f}", 1234.5678, "1,234.57"],
  ["{v:.1%}", 0.256, "25.6%"],
  ["{v:.0f}", 2.5, "2"],
  ["{v:.2f}", 0.375, "0.38"],
  ["{v:.3}", 1.23456, "1.23"],
  ["{v:<4}|", 7, "7   |"],
  ["{{{v}}}", null, "{None}"],
])("%s of %j is %s, as in Python", (template, v, text) => {
  expect(pythonFormat(template, { v })).toBe(text);
});

test.each(["{other}", "{v[9]}", "{v:nonsense}", '{"v": 1}'])("%s is left as it stands", (template) => {
  expect(pythonFormat(template, { v: [1] })).toBe(template);
});

test("the fields of a template leave out what only looks like one", () => {
  expect(formatFields("{a:>3} {b[0]} {{c}} {d: some text} {a}")).toEqual(["a", "b"]);
});
