import type { ClientRequest, IncomingMessage } from "node:http";
import { messageOf, systemCodeOf } from "@/lib/config/errors";
import { Fault } from "./fault";
import { type HeaderFields, post, textOf, webHeadersOf } from "./http";

const FIRST_BYTE_SECONDS = 600;
const STALL_SECONDS = 120;
const MAX_REDIRECTS = 3;
/** The longest that a timer can wait. An SDK gets this as its timeout, which leaves the timing to `Exchange`. */
export const FOREVER_MS = 2 ** 31 - 1;

const DROPPED = new Set(["ECONNRESET", "EPIPE"]);
const BYTE_ORDER_MARK = /^\uFEFF/;

export interface WireRequest {
  url: URL;
  headers: HeaderFields;
  body: string;
}

/** One attempt at a request. Every protocol sends through it, and so has the same timeouts, redirects and faults. */
export class Exchange {
  /** What went wrong on the wire. It outranks whatever a protocol makes of it. */
  fault: Fault | undefined;
  private request: ClientRequest | undefined;
  private isClosed = false;
  private awaitingBytes: NodeJS.Timeout;
  private readonly awaitingEvents: NodeJS.Timeout;

  constructor(
    private readonly signal: AbortSignal,
    private readonly timeout: number | undefined,
  ) {
    this.awaitingBytes = this.giveUpAfter(timeout ?? FIRST_BYTE_SECONDS);
    this.awaitingEvents = this.giveUpAfter(Math.max(timeout ?? 0, FIRST_BYTE_SECONDS));
    signal.addEventListener("abort", this.close);
  }

  /** A stream reports each event here, so that one that sends only keep-alive lines also ends. */
  progress(): void {
    this.awaitingEvents.refresh();
  }

  readonly close = (): void => {
    this.isClosed = true;
    clearTimeout(this.awaitingBytes);
    clearTimeout(this.awaitingEvents);
    this.signal.removeEventListener("abort", this.close);
    this.request?.destroy();
  };

  /**
   * Resolves with a successful response, for `read`. A redirect is followed only within the origin, because the key
   * was allowed to go there and nowhere else.
   */
  async send(request: WireRequest, redirects = MAX_REDIRECTS): Promise<IncomingMessage> {
    const response = await this.post(request);
    const { statusCode: status = 0, headers } = response;
    if (status >= 200 && status < 300) return response;
    const next = [307, 308].includes(status) && redirects && headers.location && new URL(headers.location, request.url);
    if (next && next.origin === request.url.origin) {
      response.destroy();
      return this.send({ ...request, url: next }, redirects - 1);
    }
    const words = await this.text(response).catch(messageOf);
    this.fault = new Fault("refused", words, { status, headers: webHeadersOf(response) });
    throw this.fault;
  }

  /** Passes on the body piece by piece, until it ends or `onText` returns true. */
  read(response: IncomingMessage, onText: (text: string) => unknown): Promise<void> {
    return new Promise((resolve, reject) => {
      const body = textOf(response);
      let isFirst = true;
      const take = (text: string): void => {
        if (isFirst) {
          clearTimeout(this.awaitingBytes);
          if (!this.isClosed) this.awaitingBytes = this.giveUpAfter(this.timeout ?? STALL_SECONDS);
        } else this.awaitingBytes.refresh();
        try {
          if (onText(isFirst ? text.replace(BYTE_ORDER_MARK, "") : text) === true) stop();
        } catch (error) {
          reject(error);
          stop();
        }
        isFirst = false;
      };
      const stop = (): void => {
        body
          .off("data", take)
          .off("error", cut)
          .on("error", () => resolve());
        // A body that has come whole ends within this task, and its connection can then be used again.
        setImmediate(resolve);
      };
      const cut = (error: unknown): void =>
        reject(this.fail(new Fault("cut", systemCodeOf(error) ?? messageOf(error))));
      if (body.destroyed) cut(body.errored);
      body.on("data", take).on("end", resolve).on("error", cut);
    });
  }

  async text(response: IncomingMessage): Promise<string> {
    let whole = "";
    await this.read(response, (text) => {
      whole += text;
    });
    return whole;
  }

  private post({ url, headers, body }: WireRequest): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      let hasAnswered = false;
      this.request = post(url, headers, body)
        .on("response", (response) => {
          hasAnswered = true;
          resolve(response);
        })
        .on("error", (error) => {
          const code = systemCodeOf(error) ?? messageOf(error);
          // From the response on, it is for the body's reader to say what a broken connection means.
          if (!hasAnswered) reject(this.fail(new Fault(DROPPED.has(code) ? "cut" : "unreachable", code)));
        });
    });
  }

  private giveUpAfter(seconds: number): NodeJS.Timeout {
    const giveUp = (): void => {
      this.fail(new Fault("silent", `${seconds} s`));
      this.close();
    };
    return setTimeout(giveUp, Math.min(seconds * 1000, FOREVER_MS));
  }

  private fail(fault: Fault): Fault {
    this.fault ??= fault;
    return this.fault;
  }
}
