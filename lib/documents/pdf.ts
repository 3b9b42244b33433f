import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { isTeamwrightError } from "@/lib/config/errors";
import { type Document, unreadable } from "./document";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type Page = Awaited<ReturnType<Pdf["getPage"]>>;

/** A scan may still carry a page number or a scanner's stamp as text. */
const FEW_CHARACTERS = 40;
const PARAGRAPH_GAP = 1.8;

/** A PDF has only lines at positions, so a wide gap between two is taken for the end of a paragraph. */
async function textOf(page: Page): Promise<string> {
  let text = "";
  let baseline: number | undefined;
  for (const item of (await page.getTextContent()).items) {
    if (!("str" in item)) continue;
    if (item.str.trim()) {
      const drop = Math.abs((baseline ?? item.transform[5]) - item.transform[5]);
      if (text.endsWith("\n") && drop > item.height * PARAGRAPH_GAP) text += "\n";
      baseline = item.transform[5];
    }
    text += item.hasEOL ? `${item.str}\n` : item.str;
  }
  return text;
}

async function hasImage(page: Page): Promise<boolean> {
  const { OPS } = await getResolvedPDFJS();
  const painting = [OPS.paintImageXObject, OPS.paintInlineImageXObject, OPS.paintImageMaskXObject];
  return (await page.getOperatorList()).fnArray.some((operator) => painting.includes(operator));
}

async function isScan(pdf: Pdf, pages: string[]): Promise<boolean> {
  if (pages.some((text) => text.trim().length > FEW_CHARACTERS)) return false;
  if (pages.every((text) => !text.trim())) return true;
  const wordings = new Set(pages.map((text) => text.replace(/[^\p{L}]/gu, "")));
  return pages.length > 1 && wordings.size === 1 && hasImage(await pdf.getPage(1));
}

function noteOnBlanks(pages: string[]): string[] {
  const blank = pages.flatMap((text, index) => (text.trim() ? [] : index + 1));
  if (!blank.length) return [];
  const which =
    blank.length > 10 ? `${blank.length} of its pages` : `page${blank.length > 1 ? "s" : ""} ${blank.join(", ")}`;
  return [`No text was found on ${which}; a scanned page needs text recognition (OCR) first.`];
}

export async function readPdf(bytes: Buffer, name: string): Promise<Omit<Document, "format">> {
  try {
    const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0 });
    const pages: string[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      pages.push(await textOf(page));
      page.cleanup();
    }
    if (await isScan(pdf, pages))
      throw unreadable(name, "is a scanned PDF, or has no text; run it through text recognition (OCR) first");
    return { pages, notes: noteOnBlanks(pages) };
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    throw error instanceof Error && error.name === "PasswordException"
      ? unreadable(name, "is an encrypted PDF; save a copy without its password", error)
      : unreadable(name, "is a damaged PDF; save or download it again", error);
  }
}
