import { join } from "node:path";
import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { isTeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import { type Document, unreadable } from "./document";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type Page = Awaited<ReturnType<Pdf["getPage"]>>;

/** A scan may still carry a page number or a scanner's stamp as text. */
const FEW_CHARACTERS = 40;
const PARAGRAPH_GAP = 1.8;
/** What a font gives when it does not say which letters it draws. */
const UNMAPPED = /[^\P{Cc}\s]|[\p{Co}\ufffd]/gu;
/** Some writers of PDFs give a common Chinese character as the radical that looks the same. */
const RADICALS = /[\u2f00-\u2fd5]/g;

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
  return text.replace(RADICALS, (radical) => radical.normalize("NFKC"));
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

type Loss = "blank" | "picture" | "unmapped";

const NOTES: Record<Loss, (pages: string) => string> = {
  blank: (pages) => `No text was found on ${pages}; a scanned page needs text recognition (OCR) first.`,
  picture: (pages) =>
    `Only a few words were found beside the pictures on ${pages}; text in a picture needs text recognition (OCR) first.`,
  unmapped: (pages) =>
    `Some text on ${pages} is in a font that does not name its letters, and is missing or garbled; run the file through text recognition (OCR).`,
};

async function lossOn(page: Page, text: string): Promise<Loss | undefined> {
  const { length } = text.trim();
  if (!length) return "blank";
  if ((text.match(UNMAPPED)?.length ?? 0) > 2 + length / 20) return "unmapped";
  return length <= FEW_CHARACTERS && (await hasImage(page)) ? "picture" : undefined;
}

function notesOn(losses: (Loss | undefined)[]): string[] {
  return Object.entries(NOTES).flatMap(([loss, note]) => {
    const numbers = losses.flatMap((found, index) => (found === loss ? index + 1 : []));
    if (!numbers.length) return [];
    const more = numbers.length > 10 ? ` and ${numbers.length - 10} more` : "";
    return note(`page${numbers.length > 1 ? "s" : ""} ${numbers.slice(0, 10).join(", ")}${more}`);
  });
}

export async function readPdf(bytes: Buffer, name: string): Promise<Omit<Document, "format">> {
  try {
    const pdf = await getDocumentProxy(new Uint8Array(bytes), {
      verbosity: 0,
      // Chinese, Japanese and Korean fonts name one of Adobe's tables of characters. The build copies them here.
      cMapUrl: `${join(packageRoot(), "dist", "cmaps")}/`,
      cMapPacked: true,
    });
    const pages: string[] = [];
    const losses: (Loss | undefined)[] = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const page = await pdf.getPage(number);
      const text = await textOf(page);
      pages.push(text);
      losses.push(await lossOn(page, text));
      page.cleanup();
    }
    if (await isScan(pdf, pages))
      throw unreadable(name, "is a scanned PDF, or has no text; run it through text recognition (OCR) first");
    return { pages, notes: notesOn(losses) };
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    throw error instanceof Error && error.name === "PasswordException"
      ? unreadable(name, "is an encrypted PDF; save a copy without its password", error)
      : unreadable(name, "is a damaged PDF; save or download it again", error);
  }
}
