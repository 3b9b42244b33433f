import type { Readable } from "node:stream";
import { setImmediate as nextTask } from "node:timers/promises";
import { isTeamwrightError, messageOf, systemCodeOf } from "@/lib/base/errors";
import { jsonSize } from "@/lib/base/json/size";
import { giveWay } from "@/lib/base/time-slice";
import {
  headerEntries,
  type OutboundAnswer,
  type OutboundRequest,
  outboundRequest,
} from "@/lib/security/outbound/request";
import { type Answer, readStart } from "./bodies";
import { Fault } from "./fault";
import { replyLimits } from "./reply-limits";

const FIRST_BYTE_SECONDS = 600;
const STALL_SECONDS = 120;
const MAX_REDIRECTS = 3;
/** The longest that a timer can wait. */
export const MAX_TIMER_MS = 2 ** 31 - 1;
/** How long a stream may stay open after its last event. One that ends in this time leaves its connection for reuse. */
const CLOSE_GRACE_MS = 500;
/** How much of a refusal is read. A validator may echo the request in it. */
const MAX_REFUSAL_LENGTH = 4_000_000;
/** After this many bytes, other work gets its turn, however fast the server sends. */
const BYTES_PER_TASK = 64 * 1024;

const DROPPED = new Set(["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"]);
/** A parser drops a last event that no blank line follows, and some servers send none. */
const BLANK_LINE = "\n\n";

function causeOf(error: unknown): string {
  return systemCodeOf(error) ?? messageOf((error instanceof Error && error.cause) || error);
}

function faultBeforeResponse(error: unknown): Fault {
  if (isTeamwrightError(error))
    return new Fault(error.code === "unavailable" ? "proxy_down" : "blocked", error.message);
  const cause = causeOf(error);
  return new Fault(DROPPED.has(cause) ? "cut" : "unreachable", cause);
}

/** A user and a password in the address go as a header, unless a key has taken it. */
function withUser({ username, password }: URL, request: OutboundRequest): OutboundRequest {
  if (!username && !password) return request;
  const user = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString("base64");
  return { ...request, headers: { authorization: `Basic ${user}`, ...request.headers } };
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

  /** Rejects on a refusal, because an SDK drops an error body that is not in its vendor's shape. */
  async post(address: string, fields: Record<string, string>, json: string): Promise<Answer> {
    // Writing a long request and encoding it are a step each.
    await giveWay();
    const url = new URL(address);
    const request = withUser(url, { method: "POST", headers: fields, body: json });
    const { status, headers, body } = await this.send(url, request, MAX_REDIRECTS);
    const answer = { contentType: String(headers["content-type"] ?? ""), pieces: this.watch(body) };
    if (status < 300) return answer;
    const words = await readStart(answer, MAX_REFUSAL_LENGTH).catch(messageOf);
    this.fault = new Fault("refused", words.trim(), { status, headers: new Map(headerEntries(headers)) });
    throw this.fault;
  }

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
  private async send(url: URL, request: OutboundRequest, redirects: number): Promise<OutboundAnswer> {
    this.signal.throwIfAborted();
    const answer = await outboundRequest(url, request, this.connection.signal).catch((error: unknown) => {
      throw this.fail(faultBeforeResponse(error));
    });
    const location = [307, 308].includes(answer.status) && redirects && answer.headers.location;
    const next = location && new URL(String(location), url);
    if (!next || next.origin !== url.origin) return answer;
    answer.body.destroy();
    return this.send(next, request, redirects - 1);
  }

  /** The body's text, which restarts the stall timeout as it comes. Only `abort` and `finish` close its connection. */
  private async *watch(body: Readable): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    let [bytes, bytesAtLastPause] = [0, 0];
    try {
      for await (const piece of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        bytes += piece.length;
        if (bytes > this.limits.stream.most) throw this.limits.stream.fault();
        this.noteBytes();
        yield decoder.decode(piece, { stream: true });
        if (bytes - bytesAtLastPause < BYTES_PER_TASK) continue;
        bytesAtLastPause = bytes;
        await nextTask();
      }
    } catch (error) {
      throw this.fail(error instanceof Fault ? error : new Fault("cut", causeOf(error)));
    }
    this.hasEnded = true;
    yield decoder.decode() + BLANK_LINE;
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
