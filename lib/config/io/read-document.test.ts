import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { bytesOf } from "@/testing/files";
import { formatJson } from "../parse/numbers";
import { MAX_FILE_BYTES, readDocument } from "./read-document";

const json = (text) => readDocument(bytesOf(text), "team.json").value;
const yaml = (text) => readDocument(bytesOf(text), "team.yaml").value;
const withBytes = (hex) => Buffer.concat([bytesOf('{"a": "'), Buffer.from(hex, "hex"), bytesOf('"}')]);

describe("encodings", () => {
  const text = '{\n"description": "Zoë “€” 🌊"\n}';
  const utf16 = (content) => Buffer.from(content, "utf16le");

  test.each([
    ["a byte-order mark", bytesOf(`\ufeff${text}`)],
    ["UTF-16LE with a mark", utf16(`\ufeff${text}`)],
    ["UTF-16BE with a mark", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE", utf16(text)],
    ["UTF-16BE", utf16(text).swap16()],
    ["CRLF", bytesOf(text.replaceAll("\n", "\r\n"))],
    ["comments and a trailing comma", bytesOf(`// note\n${text.replace("\n}", ", /* more */ }")}`)],
    ["a code fence", bytesOf(`\`\`\`json\n${text}\n\`\`\`\n`)],
  ])("%s gives the clean file's value", (_, bytes) => {
    expect(readDocument(bytes, "team.json")).toEqual({ value: { description: "Zoë “€” 🌊" }, notes: [] });
  });

  test.each([
    ["windows-1252", "5a6feb20938094", "Zoë “€”"],
    ["windows-1251", "d2fb20efeeebe5e7edfbe920efeeeceef9ede8ea", "Ты полезный помощник"],
    ["gb18030", "c4e3cac7d2bbb8f6d3d0d3c3b5c4d6facad6a3acc7ebbcf2b6ccbbd8b4f0a1a3", "你是一个有用的助手，请简短回答。"],
  ])("%s is read, and named in a note", (encoding, hex, a) => {
    const notes = [expect.stringContaining(`read as ${encoding};`)];
    expect(readDocument(withBytes(hex), "team.json")).toEqual({ value: { a }, notes });
  });

  test("UTF-8 with a stray byte of a code page opens, with a note", () => {
    expect(readDocument(withBytes("c3a9c3a0c3bc20eb"), "team.json").notes).toEqual([
      expect.stringContaining("not valid UTF-8"),
    ]);
  });

  test.each([
    ["SQLite format 3\0\x10", /SQLite database.*teamwright import/],
    ["PK\x03\x04", /zip archive; unpack/],
    ["abc\0\0\0", /not a text file/],
    [" \n", /is empty/],
  ])("%j is refused", (content, message) => expect(() => json(content)).toThrow(message));
});

describe("syntax errors", () => {
  test.each([
    ['{\r\n  "a": 1\r\n  "b": 2}', /line 3, column 3: a comma/],
    ['{"a": [1', /line 1, column 9: the file ends too soon/],
    ['{"a": NaN}', /line 1, column 7: JSON has no NaN/],
    ['{"a": 1e999}', /line 1, column 7: a number is too large/],
    ["{\n 'a': True}", /line 2, column 2: .*Python.*json\.dump/],
  ])("in JSON: %j", (text, message) => expect(() => json(text)).toThrow(message));

  test.each([
    ["a:\n\tb: 1", /line 2, column 1: a tab/],
    ["a: 1\nb: *none", /line 2, column 4: an alias/],
    ["a: &loop [*loop]", /line 1, column 11: an alias/],
    ["a: .inf", /line 1, column 4: a number is not finite/],
  ])("in YAML: %j", (text, message) => expect(() => yaml(text)).toThrow(message));

  test("the text at fault is not quoted, since it may be a key", () => {
    expect(() => yaml("api_key: *hush")).toThrow(/^(?!.*hush)/);
    expect(() => json('{"api_key": hush}')).toThrow(/^(?!.*hush)/);
  });
});

describe("YAML", () => {
  test("anchors, merges, flags and dates are read as AutoGen needs them", () => {
    const value = yaml("a: &a {x: 1, y: 2}\rb:\r  y: 3\r  <<: *a\ron: [yes, 'no', 2024-06-01]");
    expect(value).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 }, on: [true, "no", "2024-06-01"] });
  });

  test("it is recognised under any name, and several documents give a list", () => {
    expect(json("a: 1\n---\nb: 2")).toEqual([{ a: 1 }, { b: 2 }]);
  });

  test("many plain aliases are no flood", () => {
    expect(yaml(`a: &a {model: m}\nb: [${"*a,".repeat(500)}]`).b).toHaveLength(500);
  });

  test.each([
    ["lists", (level) => `[${`*a${level},`.repeat(9)}]`],
    ["merges", (level) => `{<<: [${`*a${level},`.repeat(9)}]}`],
  ])("a flood of aliases in %s is refused", (_, nest) => {
    const lines = Array.from({ length: 30 }, (_, level) => `a${level + 1}: &a${level + 1} ${nest(level)}`);
    expect(() => yaml(["a0: &a0 {x: y}", ...lines].join("\n"))).toThrow(/aliases that expand/);
  });
});

describe("limits", () => {
  const nested = (depth) => `${"[".repeat(depth)}1${"]".repeat(depth)}`;

  test("a file past the size limit is refused", () => {
    expect(() => readDocument(new Uint8Array(MAX_FILE_BYTES + 1), "big.json")).toThrow("larger than 10 MB");
  });

  test.each([json, yaml])("100 levels open, and more are refused", (read) => {
    expect(read(nested(100))).toEqual(JSON.parse(nested(100)));
    for (const depth of [101, 1_000_000]) expect(() => read(nested(depth))).toThrow("more than 100 levels");
  });

  test("YAML that would take long to parse is refused", () => {
    expect(() => yaml("- x\n".repeat(100_000))).toThrow("save it as JSON");
  });

  test("depth from YAML's block lists or aliases counts too", () => {
    expect(() => yaml("- ".repeat(100_000))).toThrow("more than 100 levels");
    expect(() => yaml(`a: &a ${nested(60)}\nb: ${nested(60).replace("1", "*a")}`)).toThrow("more than 100 levels");
  });
});

test.each([json, yaml])("__proto__ is an ordinary key", (read) => {
  const text = '{"__proto__":{"polluted":true},"constructor":1}';
  expect(JSON.stringify(read(text))).toBe(text);
  expect(read(text).polluted).toBeUndefined();
});

describe("numbers", () => {
  const text = '{"provider": "a.B", "config": {"big": 12345678901234567890123, "list": [30.0, 30, 0.5]}}';

  test.each([json, yaml])("big integers and whole floats are written as they came", (read) => {
    expect(formatJson(read(text)).replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
  });

  test("an edited number is written as it now is", () => {
    const value = json(text);
    value.config.big = 7;
    expect(JSON.parse(formatJson(value)).config.big).toBe(7);
  });
});

test("any JSON value is read and written as JSON does, and is read the same from YAML", () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ maxDepth: 3 })), (generated) => {
      const text = JSON.stringify(generated, null, 2);
      expect(formatJson(json(text))).toBe(text);
      expect(formatJson(yaml(stringify(JSON.parse(text), { defaultStringType: "QUOTE_DOUBLE" })))).toBe(text);
    }),
    { seed: 4 },
  );
});
