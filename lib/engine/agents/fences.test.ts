import fc from "fast-check";
import { expect, test } from "vitest";
import { codeBlocksIn } from "./fences";

/** An apostrophe stands for a backtick. */
const ticks = (text) => text.replaceAll("'", "`");
const codeIn = (text) => codeBlocksIn(ticks(text), ["python", "sh"]).map(({ code }) => code);

test("a block keeps its language as written, and AutoGen's loose forms count", () => {
  const text = "So: ''' Python\na''' and\n'''\nb'''\n'''c++\nc'''\n'''\npython\nd\n'''\n'''python\nopen";
  expect(codeBlocksIn(ticks(text), ["python", "c++"])).toEqual([
    { code: "a", language: "Python" },
    { code: "c", language: "c++" },
    { code: "d\n", language: "python" },
  ]);
});

test.each([
  "python ",
  "python\t",
  "python\u00a0",
  "python\r",
  "PYTHON \r",
  'python title="a.py"',
  "python:a.py",
  "python{1,3}",
  "{python}",
  "python # filename: a.py",
])("a fence that ends in %j opens a block", (info) => {
  expect(codeIn(`Run:\n'''${info}\nx\n'''`)).toEqual(["x\n"]);
});

test.each([
  ["Windows line ends", "'''sh\r\na\r\nb\r\n'''\r\n", "a\nb\n"],
  ["a longer fence", "''''python\ns = \"\"\"\n'''sh\nls\n'''\n\"\"\"\n''''", "s = \"\"\"\n'''sh\nls\n'''\n\"\"\"\n"],
  ["a longer fence that a short one closes", "''''python\nx\n'''", "x\n"],
  ["backticks in a string", "'''python\ns.split(\"'''\")\n'''", "s.split(\"'''\")\n"],
  ["a closing fence that runs into text", "'''python\nx'''Done", "x"],
  ["a list", "1. Run:\n   '''python\n   if a:\n\n       b\n   '''", "if a:\n\n    b\n"],
  ["a list item's first line", "- '''python\n  a\n  '''", "a\n"],
  ["code left of its fence", "  '''python\nif a:\n  b\n'''", "if a:\n  b\n"],
  ["a quote", "> '''python\n> a\n>\n> b\n> '''", "a\n\nb\n"],
  ["a sentence about fences", "Use a '''python block, so:\n'''python\nx\n'''", "x\n"],
  ["a sentence after another block", "'''text\na\n'''\nPython is next.\n'''sh\nx\n'''", "x\n"],
])("the code is found with %s", (_, text, code) => {
  expect(codeIn(text)).toEqual([ticks(code)]);
});

test.each(["'''python3\nx\n'''", "'''sh-session\nx\n'''", "'''\nx\n'''", "'''python x'''\n", "'''python\nx"])(
  "%j holds nothing to run",
  (text) => expect(codeIn(text)).toEqual([]),
);

test("a megabyte of fences is read", () => {
  for (const unit of ["'", "''' ", " ", "'''python "])
    expect(codeIn(`'''${unit.repeat(1e6 / unit.length)}`)).toEqual([]);
  expect(codeIn(`''''python\n${"'''python\n".repeat(1e5)}''''`)).toHaveLength(1);
});

test("any code between two fences comes back as written, and any text gives only its own lines", () => {
  const pieces = (...all) => fc.array(fc.constantFrom(...all)).map((parts) => parts.join(""));
  const code = pieces("x = 1", " ", "\n", "''", "> ", "python").filter((text) => !text.includes("'''"));
  const roundTrip = fc.property(code, (body) => {
    expect(codeIn(`Run it:\n'''python\n${body}\n'''\nDone.`)).toEqual([ticks(`${body}\n`)]);
  });
  fc.assert(roundTrip, { seed: 17 });
  const anything = fc.property(pieces("'''", "''''", "'''python\n", "sh", "\n", " ", "> ", "- ", "x"), (text) => {
    for (const line of codeIn(text).flatMap((block) => block.split("\n"))) expect(ticks(text)).toContain(line);
  });
  fc.assert(anything, { seed: 17, numRuns: 500 });
});
