// Requests to an address that the user chose. An address that a model chose goes through `guardedFetch`.
// They follow the proxy variables, share their connections, and have no time limit but the caller's signal.
import type { Dispatcher } from "undici";
import { networkFailureIn } from "./failures";

/** Taken before Next replaces it with one that caches. */
const builtInFetch = globalThis.fetch;

let loading: Promise<Dispatcher> | undefined;

/**
 * For what `fetch` refuses, such as a GET with a body:
 * `(await outboundDispatcher()).request({ origin, path, method, headers, body, signal })`.
 * That follows no redirect and decompresses nothing. It fails as `outboundFetch` does.
 */
export function outboundDispatcher(): Promise<Dispatcher> {
  loading ??= import("./dispatcher").then(({ sharedDispatcher }) => sharedDispatcher);
  return loading;
}

/**
 * Node's `fetch`, with its own `Response`, `Headers` and `FormData`. When the proxy or an untrusted certificate is at
 * fault, it rejects with a `TeamwrightError` whose message should be shown as it is. `networkFailureIn` (failures.ts)
 * finds that error behind an SDK's.
 */
export const outboundFetch: typeof fetch = async (address, init) => {
  const dispatcher = await outboundDispatcher();
  try {
    return await builtInFetch(address, { ...init, dispatcher } as RequestInit);
  } catch (error) {
    throw (error instanceof TypeError && networkFailureIn(error)) || error;
  }
};
