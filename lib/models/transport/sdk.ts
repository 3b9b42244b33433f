// A vendor's SDK writes the request, and an `Exchange` sends it and reads the answer.
import assert from "node:assert";
import type { Answer } from "./bodies";
import { type Exchange, MAX_TIMER_MS } from "./exchange";

/** An SDK hands these on to its `fetch`, so one SDK can serve many exchanges at once. */
interface FetchOptions {
  redirect: "manual";
  post(address: string, headers: Record<string, string>, json: string): Promise<void>;
}

/** They leave retries and timing to us, so that these are alike for all vendors and show in the timeline. */
export const SDK_OPTIONS = {
  // Without a key an SDK would look for the user's credentials itself. The headers decide what is sent.
  apiKey: "unused",
  maxRetries: 0,
  timeout: MAX_TIMER_MS,
  logLevel: "off",
  async fetch(address: string | URL | Request, init?: RequestInit): Promise<Response> {
    const { post, headers, body } = init as FetchOptions & { headers: Headers; body: string };
    await post(String(address), Object.fromEntries(headers), body);
    // A body would have to be a web stream, which costs more than the rest of the answer.
    return new Response();
  },
} as const;

/** `call` gives its argument to one request of an SDK that has `SDK_OPTIONS`. */
export async function postWithSdk(
  exchange: Exchange,
  call: (fetchOptions: FetchOptions) => Promise<Response>,
): Promise<Answer> {
  let answer: Answer | undefined;
  await call({
    redirect: "manual",
    async post(...request) {
      answer = await exchange.post(...request);
    },
  });
  assert(answer);
  return answer;
}
