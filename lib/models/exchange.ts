import { Agent, fetch as send } from "undici";
import { messageOf, systemCodeOf } from "@/lib/config/errors";
import { Fault } from "./fault";

const FIRST_BYTE_SECONDS = 600;
const STALL_SECONDS = 120;
const MAX_REDIRECTS = 3;
/** The longest that a timer can wait. SDKs get this as their timeout, which leaves the timing to `Exchange`. */
export const FOREVER_MS = 2 ** 31 - 1;

const DROPPED = new Set(["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"]);

/** Node's own fetch gives up after five minutes of silence, which a model on a slow computer can exceed. */
const dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0 });

/**
 * One attempt at a request. SDKs send through its `fetch`, so that every protocol has the same timeouts, and so that
 * a refusal is read whole: SDKs drop an error body that is not in their vendor's shape.
 */
export class Exchange {
  /** What went wrong on the wire. It outranks whatever an SDK makes of it. */
  fault: Fault | undefined;
  readonly signal: AbortSignal;
  private readonly own = new AbortController();
  private readonly timers = new Map<"bytes" | "events", NodeJS.Timeout>();

  constructor(
    caller: AbortSignal,
    private readonly timeout: number | undefined,
  ) {
    this.signal = AbortSignal.any([caller, this.own.signal]);
    this.expect("bytes", timeout ?? FIRST_BYTE_SECONDS);
    this.progress();
  }

  /** A stream reports each event here, so that one that sends only keep-alive lines also ends. */
  progress(): void {
    this.expect("events", Math.max(this.timeout ?? 0, FIRST_BYTE_SECONDS));
  }

  close(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
    this.own.abort();
  }

  readonly fetch = async (url: string | URL | Request, init: RequestInit = {}): Promise<Response> => {
    const response = await this.post(new URL(String(url)), init, MAX_REDIRECTS);
    const { status } = response;
    const headers = new Headers([...response.headers]);
    if (!response.ok || !response.body) {
      throw this.fail(new Fault("refused", await response.text().catch(messageOf), { status, headers }));
    }
    const reader = response.body.getReader();
    const body = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        const { done, value } = await reader.read().catch((error: unknown) => {
          throw this.fail(new Fault("cut", systemCodeOf(error) ?? messageOf(error)));
        });
        if (done) return controller.close();
        this.expect("bytes", this.timeout ?? STALL_SECONDS);
        controller.enqueue(value);
      },
    });
    return new Response(body, { status, headers });
  };

  /** A redirect is followed only within the origin, because the key was allowed to go there and nowhere else. */
  private async post(url: URL, init: RequestInit, redirects: number): ReturnType<typeof send> {
    const response = await send(url, {
      method: "POST",
      headers: [...new Headers(init.headers)],
      body: String(init.body),
      redirect: "manual",
      signal: this.signal,
      dispatcher,
    }).catch((error: unknown) => {
      const code = systemCodeOf(error) ?? messageOf((error instanceof Error && error.cause) || error);
      throw this.fail(new Fault(DROPPED.has(code) ? "cut" : "unreachable", code));
    });
    const location = response.headers.get("location");
    if (![307, 308].includes(response.status) || !location || !redirects) return response;
    const next = new URL(location, url);
    if (next.origin !== url.origin) return response;
    await response.body?.cancel();
    return this.post(next, init, redirects - 1);
  }

  private expect(what: "bytes" | "events", seconds: number): void {
    clearTimeout(this.timers.get(what));
    if (this.signal.aborted) return;
    const giveUp = (): void => this.own.abort(this.fail(new Fault("silent", `${seconds} s`)));
    this.timers.set(what, setTimeout(giveUp, Math.min(seconds * 1000, FOREVER_MS)));
  }

  private fail(fault: Fault): Fault {
    this.fault ??= fault;
    return this.fault;
  }
}
