import mammoth from "mammoth";
import { type Document, unreadable } from "./document";
import { htmlToText } from "./html";

export async function readDocx(buffer: Buffer, name: string): Promise<Omit<Document, "format">> {
  const options = { convertImage: mammoth.images.imgElement(async () => ({ src: "" })), externalFileAccess: false };
  const { value } = await mammoth.convertToHtml({ buffer }, options).catch((error: unknown) => {
    throw unreadable(name, "is a damaged Word file; save or download it again", error);
  });
  // Word wraps a cell's text in paragraphs, which would break its row into lines.
  const html = value.replace(/<(t[dh])\b.*?<\/\1>/gs, (cell) =>
    cell.replace(/<\/p><p>|<br \/>/g, " ").replace(/<\/?p>/g, ""),
  );
  return { pages: [htmlToText(html)], notes: [] };
}
