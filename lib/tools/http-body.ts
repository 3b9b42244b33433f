// Whether an answer's body is text or a file, for every tool that reads one.
import { isUtf8 } from "node:buffer";
import mime from "mime";
import { decodeText } from "@/lib/base/decode-text";
import type { ToolFile } from "./adapter";

const TEXT = /^text\/|[/+-](json|xml|yaml|toml|ndjson|jsonl|javascript|sql|sh|csv|urlencoded)$/;
const CHARSET = /charset\s*=\s*["']?([\w:.-]+)/i;
const BINARY = /^(image|audio|video|font)\/|[/+-](pdf|g?zip)$/;

/** Without its parameters. Empty if the server names none. */
export function mediaTypeOf(headers: Headers): string {
  return (headers.get("content-type") ?? "")
    .replace(/[;,].*/, "")
    .trim()
    .toLowerCase();
}

/** False where only the body can tell, as for "application/octet-stream". */
export function isBinaryType(mediaType: string): boolean {
  return BINARY.test(mediaType) && !TEXT.test(mediaType);
}

/** Undefined for a body that is not text. */
export function textOfBody(bytes: Buffer, headers: Headers): string | undefined {
  const mediaType = mediaTypeOf(headers);
  const charset = CHARSET.exec(headers.get("content-type") ?? "")?.[1];
  const isDeclared = !mediaType || TEXT.test(mediaType) || charset !== undefined;
  // The last bytes may be half a character, where a body was cut.
  const isText =
    isDeclared ||
    [0, 1, 2, 3].some((cut) => (!cut || bytes.length > 1000) && isUtf8(bytes.subarray(0, bytes.length - cut)));
  if (!isText || isBinaryType(mediaType)) return undefined;
  const { text } = decodeText(bytes, { charset, isMarkup: !mediaType || /html|xml/.test(mediaType) });
  return text.includes("\0") && !mediaType.includes("html") ? undefined : text;
}

/** `stem` names it if the server does not. */
export function fileOfBody(bytes: Buffer, headers: Headers, stem: string): ToolFile {
  const offered = /filename\s*=\s*(?:"([^"]+)"|([^;\s]+))/i.exec(headers.get("content-disposition") ?? "");
  const name = (offered?.[1] ?? offered?.[2])?.split(/[/\\]/).at(-1);
  const declared = mediaTypeOf(headers).replace("application/octet-stream", "").replace("image/jpg", "image/jpeg");
  const mediaType = declared || mime.getType(name ?? "") || "application/octet-stream";
  return {
    name: name || `${stem}.${mime.getExtension(mediaType) ?? "bin"}`,
    mediaType,
    data: bytes.toString("base64"),
  };
}

export function describeFile({ name, mediaType, data }: ToolFile): string {
  return `The answer is the file ${name} (${mediaType}, ${Buffer.byteLength(data, "base64")} bytes).`;
}
