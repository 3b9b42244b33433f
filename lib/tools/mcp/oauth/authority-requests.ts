// Requests to the addresses that a server's OAuth metadata names. The user chose none of them.
import { type FetchLike, InsecureTokenEndpointError, OAuthError } from "@modelcontextprotocol/client";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { isObject, parseJson } from "@/lib/base/json";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { guardedFetch } from "@/lib/security/outbound/guarded-fetch";
import { isLoopback } from "@/lib/security/outbound/no-proxy";
import { readBytes } from "../../web/read-bytes";
import { withoutNulls } from "../read-results";

export const REQUEST_MS = 20_000;
const MAX_ANSWER_BYTES = 1024 * 1024;
const SHOWN_CHARACTERS = 300;

/** A server on this computer may name another port of it. */
function guardFor(url: URL, server: URL, guard: OutboundGuard): OutboundGuard {
  return isLoopback(server.hostname) && isLoopback(url.hostname) ? guard.alsoAllowing([url]) : guard;
}

/** Throws unless a browser may be sent to this page, where the user will type a password. */
export async function admitPage(url: URL, address: string, guard: OutboundGuard): Promise<void> {
  if (url.protocol !== "https:" && !(url.protocol === "http:" && isLoopback(url.hostname)))
    throw new TeamwrightError(
      "forbidden",
      "The server's sign-in page is not at an https address; ask its owner for one.",
    );
  const server = new URL(address);
  if (url.origin !== server.origin) await guardFor(url, server, guard).admit(url);
}

/** Servers write null for a field that they lack, and the SDK refuses a whole answer for one. */
async function readAnswer(body: AsyncIterable<Uint8Array> | null): Promise<string | null> {
  const { bytes, isCut } = await readBytes(body, MAX_ANSWER_BYTES);
  if (isCut) throw new Error("its answer is larger than 1 MB");
  const text = new TextDecoder().decode(bytes);
  const json = parseJson(text);
  return isObject(json) ? JSON.stringify(withoutNulls(json)) : text || null;
}

/** Whatever is not at the origin of the server's own `address` passes the outbound guard. */
export function authorityFetch(address: string, guard: OutboundGuard): FetchLike {
  const server = new URL(address);
  return async (target, { method, headers, body } = {}) => {
    const url = new URL(target);
    const request = {
      method,
      headers: Object.fromEntries(new Headers(headers)),
      body: body?.toString(),
      redirect: "manual" as const,
      signal: AbortSignal.timeout(REQUEST_MS),
    };
    try {
      const answer = await (url.origin === server.origin
        ? outboundFetch(url, request)
        : guardedFetch(guardFor(url, server, guard), url, request));
      const init = { status: answer.status, headers: [...answer.headers] };
      return new Response(await readAnswer(answer.body as AsyncIterable<Uint8Array> | null), init);
    } catch (error) {
      // After any other kind of error, the SDK's discovery goes on as if there were no metadata.
      throw new TypeError(`${url.origin} failed: ${systemCodeOf(error) ?? messageOf(error)}`, { cause: error });
    }
  };
}

export function shortened(text: string): string {
  return text.replace(/\s+/g, " ").slice(0, SHOWN_CHARACTERS).toWellFormed();
}

/** `what` starts the sentence, as in "The sign-in failed". */
export function authorityFailure(what: string, error: unknown): TeamwrightError {
  const known = networkFailureIn(error);
  if (known) return new TeamwrightError(known.code, `${what}. ${known.message}`, { cause: error });
  if (error instanceof InsecureTokenEndpointError)
    return new TeamwrightError(
      "forbidden",
      `${what}, because its tokens would travel without https; ask its owner for an https address.`,
    );
  const cause =
    error instanceof OAuthError && error.code !== error.message ? `${error.code}: ${error.message}` : messageOf(error);
  const message = `${what} (${shortened(cause)}); try again, and check the server's settings if this goes on.`;
  return new TeamwrightError("unavailable", message, { cause: error });
}
