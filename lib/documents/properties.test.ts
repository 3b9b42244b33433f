import fc from "fast-check";
import JSZip from "jszip";
import { expect, test } from "vitest";
import { splitPassages } from "@/lib/memory/split-passages";
import { readCsv } from "./csv/read-csv";
import { readLines } from "./csv/records";
import { readDocx } from "./docx";
import { readMarkup } from "./html";
import { parseDocument } from "./parse-document";
import { splitIntoParts } from "./split-text";

const holds = (property, numRuns = 100) => fc.assert(property, { seed: 17, numRuns });
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));
/** Each W becomes a word of its own. */
const numbered = (text) => text.replace(/W/g, (_, at) => `w${at}w`);
const wordsIn = (text) => new Set(text.match(/w\d+w/g));

/** A column's name is in the passages only if the column has a cell. */
function expectAllWords({ pages }, source) {
  expect(wordsIn(pages[0] ?? "")).toEqual(wordsIn(source));
  const found = wordsIn(JSON.stringify(splitPassages({ format: "csv", pages }).map(({ content }) => content)));
  const wanted = wordsIn((pages[0] ?? "").replace(/^.*\n\|[-| ]+$/gm, ""));
  expect([...wanted].filter((word) => !found.has(word))).toEqual([]);
}

function docxWith(body) {
  const xml = `<w:document><w:body>${body}</w:body></w:document>`;
  return new JSZip().file("word/document.xml", xml).generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}

test("quoted cells come back as they were, whatever the delimiter and the line ending", () => {
  const cell = textOf(["a", "é", ",", ";", "\t", "|", '"', "\n", " "], 6).map((text) => `x${text}x`);
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 6 });
  const marks = [fc.constantFrom(",", ";", "\t", "|"), fc.constantFrom("\n", "\r\n", "\r")];
  holds(
    fc.property(rows, ...marks, (cells, delimiter, ending) => {
      const text = cells.map((row) => row.map((one) => `"${one.replaceAll('"', '""')}"`).join(delimiter)).join(ending);
      expect(readLines(text, "a.csv").map((line) => line.cells)).toEqual(cells);
    }),
    50,
  );
});

test("any CSV text is refused by name, or gives passages that hold all its words", async () => {
  const text = textOf(["W", "W", "W", "1", ",", ",", ",", "\n", "\n", "\n\n", '"', "|", " ", "-"], 40).map(numbered);
  await holds(
    fc.asyncProperty(text, async (csv) => {
      const document = await readCsv(Buffer.from(csv), "a.csv").catch((error) => error);
      if (document instanceof Error) expect(document.message).toMatch(/^a\.csv has a quote/);
      else expectAllWords(document, csv);
    }),
  );
});

test("any table's words reach its passages, and no span multiplies it", () => {
  const spans = ["<td colspan=1000000>W", "<td rowspan=0>W", "<th colspan=2>W", "<td rowspan=999 colspan=-1>W"];
  const tags = ["</table><table>", "<tr>", "<tr>", "<td>W", "<td>W", "<td>", "<td>7", "<th>W", "<thead>", "<caption>W"];
  holds(
    fc.property(textOf([...tags, ...spans], 40).map(numbered), (soup) => {
      const document = readMarkup(`<table>${soup}`);
      expectAllWords(document, soup);
      expect(document.pages.join("").length).toBeLessThan(soup.length * 25 + 200);
    }),
  );
});

test("parts join to their text, fit their size, and cut no character", () => {
  holds(
    fc.property(textOf(["a", "😀", " ", "\n", "\n\n"], 80), fc.integer({ min: 2, max: 20 }), (text, size) => {
      const parts = splitIntoParts(text, size);
      expect(parts.join("")).toBe(text);
      expect(parts.filter((part) => part.length > size || !part.isWellFormed())).toEqual([]);
    }),
  );
});

test("brackets in a Word equation are read once each, however deep", async () => {
  const body = `<w:p>${"<m:d><m:e>".repeat(40)}<m:r><m:t>x</m:t></m:r>${"</m:e></m:d>".repeat(40)}</w:p>`;
  expect((await readDocx(await docxWith(body), "a.docx")).pages).toEqual([`${"(".repeat(40)}x${")".repeat(40)}`]);
});

test("a file with too much text is refused by that limit's figure", async () => {
  await expect(parseDocument(Buffer.alloc(20_000_001, "a"), "a.txt")).rejects.toThrow(
    "more than 20,000,000 characters",
  );
});
