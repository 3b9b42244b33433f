import { TeamwrightError } from "@/lib/config/errors";
import { guardedFetch } from "@/lib/security/outbound/guarded-fetch";
import type { ToolContext } from "../adapter";
import { decodePage } from "./decode-page";
import { readBytes } from "./read-bytes";
import { toMarkdown } from "./to-markdown";
import { withinTime } from "./within-time";

const MAX_MEGABYTES = 5;
const HEADERS = {
  accept: "text/markdown, text/html;q=0.9, text/*;q=0.8, */*;q=0.5",
  "user-agent": "Mozilla/5.0 (compatible; Teamwright)",
};
const HTML = /^(text\/html|application\/xhtml\+xml)$/;
/** A server that names no type, or only "bytes", may still send text. */
const MAYBE_TEXT = /^$|^text\/|[/+-](json|xml|yaml|toml|ndjson|jsonl|javascript|sql|sh|csv|octet-stream)$/;

export interface Page {
  text: string;
  /** What the model should know about the text. */
  notes: string[];
  isError: boolean;
}

function notText(mediaType: string): TeamwrightError {
  return new TeamwrightError(
    "bad_request",
    `That address holds ${mediaType || "data"}, which is not text; use a web page or a text file.`,
  );
}

async function download(address: string, guard: ToolContext["guard"], signal: AbortSignal) {
  const { url, ok, status, headers, body } = await guardedFetch(guard, address, { headers: HEADERS, signal });
  const contentType = headers.get("content-type") ?? "";
  const mediaType = contentType
    .replace(/[;,].*/, "")
    .trim()
    .toLowerCase();
  if (!MAYBE_TEXT.test(mediaType)) {
    await body?.cancel();
    throw notText(mediaType);
  }
  const { bytes, isCut } = await readBytes(body, MAX_MEGABYTES * 1024 * 1024);
  const source = decodePage(bytes, contentType);
  if (source.includes("\0") && !HTML.test(mediaType)) throw notText(mediaType);
  const isHtml = HTML.test(mediaType) || (!mediaType && /^\s*<(!doctype html|html)/i.test(source));
  return { url, ok, status, source, isHtml, isCut };
}

/** HTML becomes Markdown, and other text stays as it is. */
export async function readPage(address: string, seconds: number, { guard, signal }: ToolContext): Promise<Page> {
  const { url, ok, status, source, isHtml, isCut } = await withinTime(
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
  return { text, notes: notes.filter((note) => note !== false), isError: !ok };
}
