import { fetch, type Response } from "undici";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { lookupOnly } from "./addresses";
import { directPool, poolThrough } from "./dispatcher";
import { networkFailureIn } from "./failures";
import type { OutboundGuard } from "./guard";

const MAX_REDIRECTS = 10;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);
/** Any other header could hold a credential, so these are all that follow a redirect to another origin. */
const HARMLESS_HEADER = /^(accept(-language)?|content-type|range|user-agent)$/i;

export interface GuardedRequest {
  method?: string | undefined;
  headers?: Record<string, string> | undefined;
  body?: string | Uint8Array | undefined;
  /** With "manual", a redirect is the answer. */
  redirect?: "follow" | "manual" | undefined;
  /** It also ends the reading of the body. Time and size limits are the caller's to set. */
  signal?: AbortSignal | undefined;
}

function parseAddress(address: string | URL, base?: URL): URL {
  if (!URL.canParse(String(address), base?.href)) {
    const message = `“${address}” is not a web address; give a whole one, such as https://example.com/page.`;
    throw new TeamwrightError("bad_request", message);
  }
  const url = new URL(address, base);
  if (url.username || url.password) {
    throw new TeamwrightError("forbidden", "An address with a user name or password in it is refused; leave them out.");
  }
  return url;
}

/** Each request has a pool of its own, which can go only the way that the guard has just admitted. */
async function send(guard: OutboundGuard, url: URL, request: GuardedRequest): Promise<Response> {
  request.signal?.throwIfAborted();
  const route = await guard.admit(url);
  const dispatcher = "proxy" in route ? poolThrough(route.proxy) : directPool({ lookup: lookupOnly(route.addresses) });
  const { method, headers, body, signal } = request;
  try {
    return await fetch(url, { method, headers, body, signal, redirect: "manual", dispatcher });
  } catch (error) {
    signal?.throwIfAborted();
    const cause = systemCodeOf(error) ?? messageOf((error instanceof Error && error.cause) || error);
    const message = `The request to ${url.origin} failed (${cause}); check the address, or try again later.`;
    throw networkFailureIn(error) ?? new TeamwrightError("unavailable", message, { cause: error });
  } finally {
    // It closes once the body has been read or cancelled.
    dispatcher.close(() => {});
  }
}

function keepHeaders(request: GuardedRequest, keeps: (name: string) => boolean): GuardedRequest {
  return {
    ...request,
    headers: Object.fromEntries(Object.entries(request.headers ?? {}).filter(([name]) => keeps(name))),
  };
}

/** Methods change as they do in a browser. */
function afterRedirect(request: GuardedRequest, status: number): GuardedRequest {
  const method = request.method?.toUpperCase() ?? "GET";
  const becomesGet = status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
  return becomesGet
    ? keepHeaders({ ...request, method: "GET", body: undefined }, (name) => !/^content-/i.test(name))
    : request;
}

/**
 * `fetch` for an address that a model chose. The guard is asked before each connection, at every redirect too.
 * The response's `url` is the last address. Its body must be read or cancelled.
 */
export async function guardedFetch(
  guard: OutboundGuard,
  address: string | URL,
  first: GuardedRequest = {},
): Promise<Response> {
  let [url, request] = [parseAddress(address), first];
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await send(guard, url, request);
    const location = response.headers.get("location");
    if (!REDIRECTS.has(response.status) || location === null || request.redirect === "manual") return response;
    await response.body?.cancel();
    // Headers arrive as Latin-1, and servers write a location in UTF-8.
    const next = parseAddress(Buffer.from(location, "latin1").toString(), url);
    request = afterRedirect(request, response.status);
    if (next.origin !== url.origin) request = keepHeaders(request, (name) => HARMLESS_HEADER.test(name));
    url = next;
  }
  throw new TeamwrightError(
    "unavailable",
    `${address} redirects more than ${MAX_REDIRECTS} times; use another address.`,
  );
}
