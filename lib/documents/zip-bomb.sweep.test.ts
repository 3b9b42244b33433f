import JSZip from "jszip";
import { expect, test } from "vitest";
import { readDocument } from "./read-document";

test("a small Word file that unpacks to too much is refused", async () => {
  const xml = `<w:document><w:body><w:p><w:t>Hi</w:t></w:p>${" ".repeat(101 * 1024 ** 2)}</w:body></w:document>`;
  const zip = new JSZip().file("word/document.xml", Buffer.from(xml));
  const bytes = await zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
  expect(bytes.length).toBeLessThan(200_000);
  await expect(readDocument(bytes, "a.docx")).rejects.toThrow("a.docx unpacks to more than 100 MB");
});
