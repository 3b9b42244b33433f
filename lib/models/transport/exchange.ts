import { setImmediate as nextTask } from "node:timers/promises";
import { isTeamwrightError, messageOf, systemCodeOf } from "@/lib/base/errors";
import { jsonSize } from "@/lib/base/json/size";
import { giveWay } from "@/lib/base/time-slice";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { readStart } from "./bodies";
import { Fault } from "./fault";
import { replyLimits } from "./reply-limits";

const FIRST_BYTE_SECONDS = 600;
const STALL_SECONDS = 120;
const MAX_REDIRECTS = 3;
/** The longest that a timer can wait. */
const MAX_TIMER_MS = 2 ** 31 - 1;
/** How long a stream may stay open after its last event. One that ends in this time leaves its connection for reuse. */
const CLOSE_GRACE_MS = 500;
/** How much of a refusal is read. A validator may echo the request in it. */
const MAX_REFUSAL_LENGTH = 4_000_000;
/** After this many bytes, other work gets its turn, however fast the server sends. */
const BYTES_PER_TASK = 64 * 1024;

const DROPPED = new Set(["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"]);
/** A parser drops a last event that no blank line follows, and some servers send none. */
const BLANK_LINE = Buffer.from("\n\n");

function causeOf(error: unknown): string {
  return systemCodeOf(error) ?? messageOf((error instanceof Error && error.cause) || error);
}

function faultBeforeResponse(error: unknown): Fault {
  if (isTeamwrightError(error))
    return new Fault(error.code === "unavailable" ? "proxy_down" : "blocked", error.message);
  const cause = causeOf(error);
  return new Fault(DROPPED.has(cause) ? "cut" : "unreachable", cause);
}

/** `fetch` refuses an address with a user and a password in it, so they go as a header, unless a key has taken it. */
function withoutUser(address: string | URL | Request, init: RequestInit): [URL, RequestInit] {
  const url = new URL(String(address));
  if (!url.username && !url.password) return [url, init];
  const headers = new Headers(init.headers);
  const user = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString("base64");
  if (!headers.has("authorization")) headers.set("authorization", `Basic ${user}`);
  return [Object.assign(url, { username: "", password: "" }), { ...init, headers }];
}

/** One attempt at a request. Every protocol sends through it, and so has the same limits, redirects and faults. */
export class Exchange {
  /** What went wrong on the wire. It outranks whatever a protocol or its SDK makes of it. */
  fault: Fault | undefined;
  readonly limits = replyLimits();
  private readonly connection = new AbortController();
  private isOpen = true;
  private hasBegun = false;
  private hasEnded = false;
  private bytes = 0;
  private bytesAtLastPause = 0;
  private replySize = 0;
  private awaitingBytes: NodeJS.Timeout;
  private readonly awaitingEvents: NodeJS.Timeout;
  private readonly awaitingEnd: NodeJS.Timeout;

  constructor(
    readonly signal: AbortSignal,
    private readonly timeout: number | undefined,
  ) {
    this.awaitingBytes = this.giveUpAfter(timeout ?? FIRST_BYTE_SECONDS);
    this.awaitingEvents = this.giveUpAfter(Math.max(timeout ?? 0, FIRST_BYTE_SECONDS));
    this.awaitingEnd = this.failAfter(this.limits.time.most, this.limits.time.fault);
    signal.addEventListener("abort", this.abort);
  }

  /** For a vendor's SDK, which leaves retries and timing to us, so that they are alike for all and show in the timeline. */
  get sdkOptions() {
    // Without a key an SDK would look for the user's credentials itself. The headers decide what is sent.
    return { apiKey: "unused", fetch: this.fetch, maxRetries: 0, timeout: MAX_TIMER_MS, logLevel: "off" as const };
  }

  /** Rejects on a refusal, because an SDK drops an error body that is not in its vendor's shape. */
  readonly fetch = async (address: string | URL | Request, init: RequestInit = {}): Promise<Response> => {
    // Writing a long request and encoding it are a step each.
    await giveWay();
    const response = await this.send(...withoutUser(address, init), MAX_REDIRECTS);
    const { status, headers } = response;
    const watched = new Response(response.body && this.watch(response.body), { headers });
    if (response.ok) return watched;
    const words = await readStart(watched, MAX_REFUSAL_LENGTH).catch(messageOf);
    this.fault = new Fault("refused", words.trim(), { status, headers });
    throw this.fault;
  };

  /**
   * A stream reports each event here, with what it adds to the reply, so that one that sends only keep-alive lines ends,
   * and one that writes for ever.
   */
  progress(added: unknown): void {
    this.awaitingEvents.refresh();
    this.replySize += jsonSize(added);
    if (this.replySize > this.limits.size.most) throw this.limits.size.fault();
  }

  /** Ends an attempt that failed or was stopped. */
  readonly abort = (): void => {
    this.release();
    this.connection.abort();
  };

  /** Ends an attempt that has its whole reply. */
  finish(): void {
    this.release();
    if (!this.hasEnded) setTimeout(() => this.connection.abort(), CLOSE_GRACE_MS).unref();
  }

  private release(): void {
    this.isOpen = false;
    clearTimeout(this.awaitingBytes);
    clearTimeout(this.awaitingEvents);
    clearTimeout(this.awaitingEnd);
    this.signal.removeEventListener("abort", this.abort);
  }

  /** A redirect is followed only within the origin, because the key was allowed to go there and nowhere else. */
  private async send(url: URL, init: RequestInit, redirects: number): Promise<Response> {
    this.signal.throwIfAborted();
    const { signal } = this.connection;
    const response = await outboundFetch(url, { ...init, redirect: "manual", signal }).catch((error: unknown) => {
      throw this.fail(faultBeforeResponse(error));
    });
    const location = [307, 308].includes(response.status) && redirects && response.headers.get("location");
    const next = location && new URL(location, url);
    if (!next || next.origin !== url.origin) return response;
    await response.body?.cancel();
    return this.send(next, init, redirects - 1);
  }

  /** The same body, which restarts the stall timeout as it comes. Only `abort` and `finish` close its connection. */
  private watch(body: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
    const reader = body.getReader();
    return new ReadableStream({
      pull: async (controller) => {
        if (this.bytes - this.bytesAtLastPause >= BYTES_PER_TASK) {
          this.bytesAtLastPause = this.bytes;
          await nextTask();
        }
        const { value } = await reader.read().catch((error: unknown) => {
          throw this.fail(new Fault("cut", causeOf(error)));
        });
        this.hasEnded = !value;
        this.bytes += value?.length ?? 0;
        if (this.bytes > this.limits.stream.most) throw this.fail(this.limits.stream.fault());
        this.noteBytes();
        controller.enqueue(value ?? BLANK_LINE);
        if (!value) controller.close();
      },
    });
  }

  private noteBytes(): void {
    if (!this.isOpen) return;
    if (this.hasBegun) return void this.awaitingBytes.refresh();
    this.hasBegun = true;
    clearTimeout(this.awaitingBytes);
    this.awaitingBytes = this.giveUpAfter(this.timeout ?? STALL_SECONDS);
  }

  private giveUpAfter(seconds: number): NodeJS.Timeout {
    return this.failAfter(seconds * 1000, () => new Fault("silent", `${seconds} s`));
  }

  private failAfter(milliseconds: number, fault: () => Fault): NodeJS.Timeout {
    const giveUp = (): void => {
      this.fail(fault());
      this.abort();
    };
    return setTimeout(giveUp, Math.min(milliseconds, MAX_TIMER_MS));
  }

  private fail(fault: Fault): Fault {
    this.fault ??= fault;
    return this.fault;
  }
}
