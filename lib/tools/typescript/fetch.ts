import { messageOf } from "@/lib/base/errors";
import { MEGABYTE } from "@/lib/sandbox/limits";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { guardedFetch } from "@/lib/security/outbound/guarded-fetch";
import { textOfBody } from "../http-body";
import type { WebAnswer } from "./protocol";
import type { Call } from "./thread";

const MAX_BYTES = 16 * MEGABYTE;

export async function refuseFetch(): Promise<WebAnswer> {
  return { failure: "This tool may not use the network; grant it the network to let it fetch." };
}

/** The `fetch` of one call. Its answers share one allowance, because they pass through the server's memory. */
export function fetchThrough(guard: OutboundGuard): Call["fetch"] {
  let room = MAX_BYTES;
  return async ({ url: address, ...request }, signal) => {
    try {
      const response = await guardedFetch(guard, address, { ...request, signal });
      const chunks: Uint8Array[] = [];
      for await (const chunk of response.body ?? []) {
        room -= chunk.length;
        if (room < 0) return { failure: `A call may fetch ${MAX_BYTES / MEGABYTE} MB in all; ask for less.` };
        chunks.push(chunk);
      }
      const { url, status, statusText, headers } = response;
      const bytes = Buffer.concat(chunks);
      return { url, status, statusText, headers: [...headers], body: textOfBody(bytes, headers) ?? bytes.toString() };
    } catch (error) {
      return { failure: messageOf(error) };
    }
  };
}
