import { encode } from "iconv-lite";
import { expect, test } from "vitest";
import { decodeText } from "./decode-text";

const KEYS = '  "provider": "autogen_agentchat.agents.AssistantAgent",\n';
const team = (prompt, lines = 20) => `{\n${KEYS.repeat(lines)}  "system_message": "${prompt}"\n}\n`;
const sheet = (cell) => `city,total\n${cell},1200.5\nOslo,-3\n`;

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"])("%s is read with or without a mark", (name) => {
  for (const text of [team("Zoë “€” 🌊 東京"), team("Hello"), sheet("Köln")])
    for (const addBOM of [true, false]) expect(decodeText(encode(text, name, { addBOM }))).toEqual({ text });
});

test.each([
  ["windows-1252", "café noir"],
  ["windows-1252", "Tromsø, 3 €"],
  ["windows-1251", "Ты полезный помощник"],
  ["cp932", "あなたは役に立つアシスタントです。"],
  ["gb18030", "你是一个有用的助手，请简短回答。"],
  ["big5", "你是一個有用的助手，請簡短回答。"],
  ["cp949", "당신은 유용한 도우미입니다"],
])("%s is guessed from “%s”, however much ASCII comes first", (assumed, words) => {
  for (const text of [words, sheet(words), team(words, 5000)])
    expect(decodeText(encode(text, assumed))).toEqual({ text, assumed });
});

test.each([
  ["the header", "ISO-8859-1", "caf\xe9 \x80", "café €"],
  ["a meta tag", undefined, '<meta charset="shift_jis">\x92\xaa', "潮"],
  ["an old meta tag", undefined, '<meta http-equiv="Content-Type" content="text/html; charset=koi8-r">\xc4\xc1', "да"],
  ["an XML declaration", undefined, '<?xml version="1.0" encoding="koi8-r"?>\xc4\xc1', "да"],
  ["a mark, over the header", "latin1", "\xff\xfe\xe9\x00", "é"],
  ["the bytes, if the name is unknown", "runes", "caf\xc3\xa9", "café"],
  ["the bytes, if they end within a character", undefined, "caf\xc3\xa9 th\xc3", "café"],
  ["a guess", undefined, "caf\xe9 noir", "café noir"],
])("a page's charset comes from %s", (_, charset, binary, text) => {
  expect(decodeText(Buffer.from(binary, "latin1"), { charset, isMarkup: true }).text).toContain(text);
});

test("a meta tag that is only quoted in other text declares nothing", () => {
  const text = '{"html": "<meta charset=koi8-r>é"}';
  expect(decodeText(Buffer.from(text), { isMarkup: false })).toEqual({ text });
});

test.each(["\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "abc\0\0\0"])(
  "binary data keeps its zero bytes (%#)",
  (binary) => expect(decodeText(Buffer.from(binary, "latin1")).text).toContain("\0"),
);

test("a replacement character is remarked on only where the bytes are damaged", () => {
  expect(decodeText(Buffer.from("é \ufffd"))).toEqual({ text: "é \ufffd" });
  expect(decodeText(Buffer.from("efbbbfc3a920eb20", "hex"))).toEqual({ text: "é \ufffd ", assumed: "utf-8" });
});
