// What the tools that make HTTP requests have in common.

import { messageOf, systemCodeOf } from "@/lib/config/errors";
import { MEGABYTE, timerDelay } from "@/lib/sandbox/limits";
import { readBytes } from "./web/read-bytes";

export async function readWhole(response: Response, megabytes = 5): Promise<Buffer> {
  const { bytes, isCut } = await readBytes(response.body, megabytes * MEGABYTE);
  if (isCut) throw new Error(`the answer is larger than ${megabytes} MB`);
  return bytes;
}

export function decodeBody(bytes: Buffer, headers: Headers): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get("content-type") ?? "")?.[1];
  try {
    return new TextDecoder(charset).decode(bytes);
  } catch {
    return bytes.toString(); // The server named a charset that does not exist.
  }
}

/** Escapes whatever could end a path segment, and leaves the marks that are allowed within one. */
export function encodeSegment(text: string, argument: string): string {
  if (/^\.\.?$/.test(text)) throw new Error(`The argument ${argument} cannot be “${text}”.`);
  return encodeURIComponent(text).replace(/%(24|26|2B|2C|3A|3B|3D|40)/g, decodeURIComponent);
}

/** Runs a request to `url` under a time limit, and words its failure. */
export async function exchange<Value>(
  { url, seconds, signal }: { url: URL; seconds: number; signal: AbortSignal },
  send: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const deadline = AbortSignal.timeout(Math.ceil(timerDelay(seconds)));
  try {
    return await send(AbortSignal.any([signal, deadline]));
  } catch (error) {
    const cause = deadline.aborted ? `no answer within ${seconds} s` : (systemCodeOf(error) ?? messageOf(error));
    throw new Error(`The request to ${url.origin} failed: ${cause}.`, { cause: error });
  }
}
