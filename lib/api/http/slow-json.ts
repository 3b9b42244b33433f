// A JSON answer that may take longer than clients and proxies wait for one.
import type { ServerResponse } from "node:http";
import pTimeout from "p-timeout";
import { limitSetting } from "@/lib/base/limit-setting";
import { timerDelay } from "@/lib/sandbox/limits";
import { failureReply } from "./failure";
import { publicFailure } from "./request";
import { StreamedAnswer, UNBUFFERED } from "./streamed-answer";

/** Python's timeout is on each read, and a program may set a short one. */
const SPACE_MS = 500;

/** How long a client that waits for a run hears nothing. */
export function mostSilentMs(): number {
  return timerDelay(limitSetting("TEAMWRIGHT_MAX_SILENT_SECONDS"));
}

interface SlowOptions {
  silentMs?: number | undefined;
  /** For an answer that is late. */
  headers?: Record<string, string>;
  /** Awaited before the connection is cut. */
  onLateFailure?(): Promise<void>;
}

/**
 * Sends status 200 at once, and then spaces, with which JSON may begin, until the value is there. Clients take any whole
 * body under that status for a success, so a failure is written and the connection is then cut before the body's end.
 */
class LateJson extends StreamedAnswer {
  constructor(
    private readonly work: Promise<unknown>,
    private readonly options: SlowOptions,
  ) {
    super();
  }

  async sendTo(response: ServerResponse): Promise<void> {
    response.writeHead(200, { "content-type": "application/json", ...UNBUFFERED, ...this.options.headers }).write(" ");
    const spaces = setInterval(() => response.write(" "), SPACE_MS);
    try {
      response.end(JSON.stringify(await this.work));
    } catch (error) {
      if (response.destroyed) return;
      const { body } = failureReply(response.req.url ?? "", publicFailure(error));
      await this.options.onLateFailure?.();
      response.write(body, () => response.destroy());
    } finally {
      clearInterval(spaces);
    }
  }
}

/** The value, or its failure with a status of its own, if that comes in time. Otherwise an answer that waits for it. */
export function slowJson<Value>(work: Promise<Value>, options: SlowOptions = {}): Promise<Value | StreamedAnswer> {
  const milliseconds = Math.max(1, options.silentMs ?? mostSilentMs());
  return pTimeout(work, { milliseconds, fallback: () => new LateJson(work, options) });
}
