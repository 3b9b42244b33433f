// Sends the request of an HTTP or OpenAPI tool, and reads its answer.

import { isTeamwrightError, messageOf, systemCodeOf } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { MEGABYTE, timerDelay } from "@/lib/sandbox/limits";
import { headerEntries, outboundRequest } from "@/lib/security/outbound/request";
import { readBytes } from "./web/read-bytes";

export interface HttpRequest {
  url: URL;
  method: string;
  headers: Headers;
  body?: string | undefined;
}

export interface HttpAnswer {
  /** The address that gave it, after any redirects. */
  url: URL;
  status: number;
  headers: Headers;
  bytes: Buffer;
  /** The body went on beyond the limit. */
  isCut: boolean;
}

interface SendOptions {
  seconds: number;
  signal: AbortSignal;
  megabytes?: number | undefined;
  /** Applied to the first address, and to each that it redirects to. */
  completeUrl?(url: URL): URL;
}

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

async function sendOnce({ url, method, headers, body }: HttpRequest, signal: AbortSignal) {
  const sent = { "user-agent": "node", ...Object.fromEntries(headers) };
  const answer = await outboundRequest(url, { method, headers: sent, body }, signal);
  return { ...answer, headers: new Headers(headerEntries(answer.headers)) };
}

/** Only within the request's own origin, since consent names that one, and its keys are for no other. */
function redirected(request: HttpRequest, { status, headers }: HttpAnswer): HttpRequest | undefined {
  const location = REDIRECTS.includes(status) && headers.get("location");
  const url = location && URL.canParse(location, request.url) ? new URL(location, request.url) : undefined;
  if (url?.origin !== request.url.origin) return undefined;
  // The server has not acted on it, and the answer to a GET at the new address would pass for its success.
  if (status === 301 && request.method === "POST") return undefined;
  const turnsToGet = status === 303 ? request.method !== "HEAD" : status === 302 && request.method === "POST";
  if (!turnsToGet) return { ...request, url };
  const kept = [...request.headers].filter(([name]) => name !== "content-type");
  return { url, method: "GET", headers: new Headers(kept) };
}

/** The time limit covers the redirects and the whole body. Any status is an answer; it throws when none came. */
export async function send(first: HttpRequest, options: SendOptions): Promise<HttpAnswer> {
  const { seconds, megabytes = limitSetting("TEAMWRIGHT_MAX_HTTP_RESPONSE_MB"), completeUrl = (url) => url } = options;
  const deadline = AbortSignal.timeout(Math.ceil(timerDelay(seconds)));
  const signal = AbortSignal.any([options.signal, deadline]);
  try {
    let request = first;
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      const { status, headers, body } = await sendOnce({ ...request, url: completeUrl(request.url) }, signal);
      const answer = { url: request.url, status, headers, ...(await readBytes(body, megabytes * MEGABYTE)) };
      const next = redirected(request, answer);
      if (!next) return answer;
      request = next;
    }
    throw new Error("it redirects too many times");
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    const cause = deadline.aborted ? `no answer within ${seconds} s` : (systemCodeOf(error) ?? messageOf(error));
    throw new Error(`The request to ${first.url.origin} failed: ${cause}.`, { cause: error });
  }
}
