// Documents for tests, written here so that what they say is plain to see.
import { crc32 } from "node:zlib";
import { PDFDocument, PDFHexString, PDFString, StandardFonts } from "pdf-lib";

const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

/** One page for each text. `null` is a page that holds only a picture, and a stamp is text beside one. */
export async function pdfOf(pages: (string | null | { stamp: string })[], { encrypted = false } = {}): Promise<Buffer> {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  for (const text of pages) {
    const page = pdf.addPage();
    if (typeof text !== "string") page.drawImage(await pdf.embedPng(PIXEL), { width: 500, height: 700 });
    if (text !== null)
      page.drawText(typeof text === "string" ? text : text.stamp, {
        font,
        size: 11,
        lineHeight: 14,
        x: 50,
        y: 780,
        maxWidth: 490,
      });
  }
  if (encrypted) {
    const key = PDFHexString.of("ab".repeat(32));
    const { context } = pdf;
    context.trailerInfo.Encrypt = context.register(
      context.obj({ Filter: "Standard", V: 1, R: 2, O: key, U: key, P: -4 }),
    );
  }
  return Buffer.from(await pdf.save({ useObjectStreams: false }));
}

/** A title, and hexadecimal `codes` in a font that is not embedded and names one of Adobe's tables of characters. */
export async function pdfInFont({ ordering, encoding, codes }: Record<string, string>): Promise<Buffer> {
  const pdf = await PDFDocument.create();
  const [page, { context }] = [pdf.addPage(), pdf];
  page.drawText("Returns", { size: 11, x: 50, y: 780 });
  const glyphs = {
    Type: "Font",
    Subtype: "CIDFontType0",
    BaseFont: "Absent",
    CIDSystemInfo: { Registry: PDFString.of("Adobe"), Ordering: PDFString.of(ordering), Supplement: 2 },
    FontDescriptor: { Type: "FontDescriptor", FontName: "Absent", Flags: 6 },
  };
  const font = { Type: "Font", Subtype: "Type0", BaseFont: "Absent", Encoding: encoding, DescendantFonts: [glyphs] };
  const name = page.node.newFontDictionary("F", context.register(context.obj(font)));
  page.node.addContentStream(context.register(context.stream(`BT ${name} 11 Tf 50 700 Td <${codes}> Tj ET`)));
  return Buffer.from(await pdf.save());
}

function record(signature: number, length: number, fields: [offset: number, value: number][]): Buffer {
  const bytes = Buffer.alloc(length);
  for (const [offset, value] of [[0, signature] as const, ...fields]) bytes.writeUInt32LE(value, offset);
  return bytes;
}

/** A zip archive with one uncompressed file. */
export function zipOf(path: string, text: string): Buffer {
  const [name, data] = [Buffer.from(path), Buffer.from(text)];
  const facts = (start: number) =>
    [crc32(data), data.length, data.length, name.length].map((value, at): [number, number] => [start + at * 4, value]);
  const file = Buffer.concat([record(0x04034b50, 30, facts(14)), name, data]);
  const directory = Buffer.concat([record(0x02014b50, 46, facts(16)), name]);
  const end = record(0x06054b50, 22, [
    [8, 0x10001],
    [12, directory.length],
    [16, file.length],
  ]);
  return Buffer.concat([file, directory, end]);
}

/** A text is a paragraph, and a list of rows a table. */
export function docxOf(blocks: (string | string[][])[]): Buffer {
  const paragraph = (text: string) => `<w:p><w:r><w:t>${text}</w:t></w:r></w:p>`;
  const row = (cells: string[]) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
  const body = blocks.map((block) =>
    typeof block === "string" ? paragraph(block) : `<w:tbl>${block.map(row).join("")}</w:tbl>`,
  );
  const namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
  return zipOf(
    "word/document.xml",
    `<w:document xmlns:w="${namespace}"><w:body>${body.join("")}</w:body></w:document>`,
  );
}
