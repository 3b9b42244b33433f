// Requests to an address that the user chose. An address that a model chose goes through `guardedFetch`.
// They follow the proxy variables, share their connections, and have no time limit but the caller's signal.
import type { Dispatcher } from "undici";
import { networkFailureIn } from "./failures";

/** Taken before Next replaces it with one that caches. */
const builtInFetch = globalThis.fetch;

/** `fetch` refuses these, as browsers do, but people run model servers on them. Those below 1024 stay refused. */
const BLOCKED_PORT = /^(1719|172[03]|2049|3659|4045|4190|506[01]|6000|6566|666[5-9]|6679|6697|10080)$/;

let loading: Promise<Dispatcher> | undefined;

/** The connections that `outboundFetch` and `outboundRequest` share. */
export function outboundDispatcher(): Promise<Dispatcher> {
  loading ??= import("./dispatcher").then(({ sharedDispatcher }) => sharedDispatcher);
  return loading;
}

/** `fetch` is shown another port, and the dispatcher puts the real one back. */
async function fetchAtBlockedPort(url: URL, init: RequestInit | undefined, pool: Dispatcher): Promise<Response> {
  const shown = Object.assign(new URL(url), { port: "65535" });
  const dispatcher = pool.compose(
    (dispatch) => (options, handler) =>
      dispatch(options.origin === shown.origin ? { ...options, origin: url.origin } : options, handler),
  );
  const response = await builtInFetch(shown, { ...init, dispatcher } as RequestInit);
  return Object.defineProperty(response, "url", { value: response.url.replace(shown.origin, url.origin) });
}

/**
 * Node's `fetch`, with its own `Response`, `Headers` and `FormData`. When the proxy or an untrusted certificate is at
 * fault, it rejects with a `TeamwrightError` whose message should be shown as it is. `networkFailureIn` (failures.ts)
 * finds that error behind an SDK's.
 */
export const outboundFetch: typeof builtInFetch = async (address, init) => {
  const dispatcher = await outboundDispatcher();
  try {
    const url = address instanceof Request ? undefined : new URL(address);
    if (url && BLOCKED_PORT.test(url.port)) return await fetchAtBlockedPort(url, init, dispatcher);
    return await builtInFetch(address, { ...init, dispatcher } as RequestInit);
  } catch (error) {
    throw (error instanceof TypeError && networkFailureIn(error)) || error;
  }
};
