import { expect, test } from "vitest";
import { MAX_DOCUMENT_BYTES } from "@/lib/base/document-limit";
import { docxOf, pdfInFont, pdfOf, zipOf } from "@/testing/documents";
import { readDocument } from "./read-document";

const latin1 = (text: string) => Buffer.from(text, "latin1");

test("a PDF is read by page, whatever its name, and pages without text are pointed out", async () => {
  const bytes = await pdfOf(["Returns\nWithin 30 days.\n \nKeep the receipt.", null, "Café opens at nine."]);
  expect(await readDocument(bytes, "download")).toEqual({
    format: "pdf",
    pages: ["Returns\nWithin 30 days.\n\nKeep the receipt.", "", "Café opens at nine."],
    notes: [expect.stringContaining("No text was found on page 2")],
  });
});

const utf16 = (text: string) => Buffer.from(text, "utf16le").swap16().toString("hex");

test.each([
  ["GB1", "UniGB-UCS2-H", utf16("三十天内退款"), "三十天内退款"],
  ["GB1", "GBK-EUC-H", "d6d0cec4", "中文"],
  ["CNS1", "ETen-B5-H", "a4a4a4e5", "中文"],
  ["Japan1", "90ms-RKSJ-H", "93fa967b", "日本"],
  ["Japan1", "UniJIS-UTF16-V", utf16("返品できます"), "返品できます"],
  ["Japan1", "Identity-H", "034b034d", "あい"],
  ["Korea1", "UniKS-UCS2-H", utf16("환불"), "환불"],
])("a PDF in %s and %s keeps its text", async (ordering, encoding, codes, text) => {
  const document = await readDocument(await pdfInFont({ ordering, encoding, codes }), "a.pdf");
  expect(document).toMatchObject({ pages: [expect.stringContaining(text)], notes: [] });
});

test("a font that does not name its letters is pointed out", async () => {
  const bytes = await pdfInFont({
    ordering: "Identity",
    encoding: "Identity-H",
    codes: "00010002000300040005000e000f",
  });
  expect((await readDocument(bytes, "a.pdf")).notes).toEqual([expect.stringContaining("Some text on page 1")]);
});

test("a scanned page with only its number as text is pointed out", async () => {
  const bytes = await pdfOf(["Returns are taken within thirty days of the sale.", { stamp: "Page 2" }]);
  expect((await readDocument(bytes, "a.pdf")).notes).toEqual([expect.stringContaining("pictures on page 2")]);
});

test("a Word file keeps its paragraphs and the rows of its tables", async () => {
  const bytes = docxOf([
    "Prices &amp; sizes",
    [
      ["Item", "Price"],
      ["Tea", "3 €"],
    ],
    "The end.",
  ]);
  expect((await readDocument(bytes, "menu.docx")).pages).toEqual([
    "Prices & sizes\n\n| Item | Price |\n| Tea | 3 € |\n\nThe end.",
  ]);
});

test("HTML is read in the encoding that it declares, without its scripts", async () => {
  const bytes = latin1('<meta charset="windows-1251"><script>no()</script><h1>\xcc\xe8\xf0</h1><p>Text</p>');
  expect((await readDocument(bytes, "page.htm")).pages).toEqual(["# Мир\n\nText"]);
});

test("a sheet becomes a table, and a guessed encoding is stated", async () => {
  const bytes = latin1('Prices\r\nitem;price;note\r\nTh\xe9;3,50 \x80;"a|b\r\nc"\r\nMilk;1;none\r\n');
  expect(await readDocument(bytes, "prices.csv")).toEqual({
    format: "csv",
    pages: [
      "Table: Prices\n\n| item | price | note |\n| --- | --- | --- |\n| Thé | 3,50 € | a\\|b c |\n| Milk | 1 | none |",
    ],
    notes: [expect.stringContaining("windows-1252")],
  });
});

test.each([
  ["UTF-16", Buffer.from("\ufeff東京\r\nOK", "utf16le")],
  ["UTF-32", Buffer.from(Uint32Array.from("\ufeff東京\nOK", (letter) => letter.charCodeAt(0)).buffer)],
])("text in %s is read", async (_, bytes) => {
  expect(await readDocument(bytes, "a.md")).toEqual({ format: "markdown", pages: ["東京\nOK"], notes: [] });
});

test.each([
  ["scan.pdf", () => pdfOf([null, null]), "scan.pdf is a scanned PDF"],
  ["locked.pdf", () => pdfOf(["Secret"], { encrypted: true }), "locked.pdf is an encrypted PDF"],
  ["cut.pdf", async () => (await pdfOf(["Text"])).subarray(0, 200), "cut.pdf is a damaged PDF"],
  ["login.pdf", () => latin1("<html>Sign in</html>"), "is damaged, or is not a PDF file"],
  ["cut.docx", () => docxOf(["Text"]).subarray(0, 80), "is a damaged Word file"],
  ["sheet.xlsx", () => zipOf("xl/workbook.xml", ""), "is an Excel workbook"],
  ["photo.png", () => latin1("\x89PNG\r\n"), "is an image"],
  ["program", () => latin1("\x7fELF\x02\x01\x01\0\0"), "is not text"],
  ["blank.txt", () => latin1(" \n"), "holds no text"],
  ["empty.txt", () => latin1(""), "is empty"],
  ["huge.txt", () => Buffer.alloc(MAX_DOCUMENT_BYTES + 1), "is larger than 50 MB"],
])("%s is refused for what it is", async (name, make, message) => {
  await expect(readDocument(await make(), name)).rejects.toThrow(message);
});

test("a stop ends the reading", async () => {
  const stop = new AbortController();
  const reading = readDocument(await pdfOf(["Text"]), "a.pdf", stop.signal);
  setImmediate(() => stop.abort(new Error("Stopped.")));
  await expect(reading).rejects.toThrow("Stopped.");
});
