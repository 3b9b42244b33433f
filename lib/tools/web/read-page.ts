import { TeamwrightError } from "@/lib/base/errors";
import { guardedFetch } from "@/lib/security/outbound/guarded-fetch";
import type { ToolContext, ToolFile } from "../adapter";
import { describeFile, fileOfBody, isBinaryType, mediaTypeOf, textOfBody } from "../http-body";
import { readBytes } from "./read-bytes";
import { withRequestTimeout } from "./request-timeout";
import { toMarkdown } from "./to-markdown";

const MAX_MEGABYTES = 5;
const HEADERS = {
  accept: "text/markdown, text/html;q=0.9, text/*;q=0.8, */*;q=0.5",
  "user-agent": "Mozilla/5.0 (compatible; Teamwright)",
};
const HTML = /^(text\/html|application\/xhtml\+xml)$/;

export interface Page {
  text: string;
  /** What the model should know about the text. */
  notes: string[];
  isError: boolean;
  files: ToolFile[];
}

function notText(mediaType: string): TeamwrightError {
  return new TeamwrightError(
    "bad_request",
    `That address holds ${mediaType || "data"}, which is not text; use a web page or a text file.`,
  );
}

async function download(address: string, guard: ToolContext["guard"], signal: AbortSignal) {
  const { url, ok, status, headers, body } = await guardedFetch(guard, address, { headers: HEADERS, signal });
  const mediaType = mediaTypeOf(headers);
  const isImage = mediaType.startsWith("image/");
  if (ok && isBinaryType(mediaType) && !isImage) {
    await body?.cancel();
    throw notText(mediaType);
  }
  const { bytes, isCut } = await readBytes(body, MAX_MEGABYTES * 1024 * 1024);
  const text = textOfBody(bytes, headers);
  const image = text === undefined && ok && isImage && !isCut ? fileOfBody(bytes, headers, "image") : undefined;
  if (text === undefined && ok && !image) throw notText(mediaType);
  const source = image ? describeFile(image) : (text ?? "");
  const isHtml = HTML.test(mediaType) || (!mediaType && /^\s*<(!doctype html|html)/i.test(source));
  return { url, ok, status, source, isHtml, isCut, files: image ? [image] : [] };
}

/** HTML becomes Markdown, and other text stays as it is. */
export async function readPage(address: string, seconds: number, { guard, signal }: ToolContext): Promise<Page> {
  const { url, ok, status, source, isHtml, isCut, files } = await withRequestTimeout(
    { subject: address, seconds, signal },
    (limited) => download(address, guard, limited),
  );
  const text = isHtml ? await toMarkdown(source, url, signal) : source;
  const notes = [
    !ok && `The server answered with HTTP status ${status}.`,
    url !== new URL(address).href.replace(/#.*/, "") && `Redirected to ${url}`,
    isCut && `The page is larger than ${MAX_MEGABYTES} MB, and only its start was read.`,
    !text.trim() && (isHtml ? "The page has no text; it may need a browser to run its scripts." : "The page is empty."),
  ];
  return { text, notes: notes.filter((note) => note !== false), isError: !ok, files };
}
