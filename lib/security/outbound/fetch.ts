import { Agent, fetch as undiciFetch } from "undici";

/** Every caller sets its own time limit with a signal, so undici's limits of 300 s are off. */
const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0 });

/** `fetch` for an address that the user chose. An address that a model chose goes through `guardedFetch`. */
export const outboundFetch = ((address: string | URL, init?: object) =>
  undiciFetch(address, { ...init, dispatcher })) as unknown as typeof fetch;
