import type { ExactJson } from "@/lib/base/json/exact";
import type { PostgresAddress } from "@/lib/base/postgres-url";
import { keepProcess, takeProcess } from "./query-processes";

export type PostgresLogin = PostgresAddress & { password: string };

/** `file` is the path of a SQLite database, or its bytes. */
export type Source = { file: string | Buffer } | { login: PostgresLogin };

export interface Job {
  source: Source;
  sql: string;
  /** The values of `$1`, `$2` and so on. */
  parameters?: ExactJson[];
  /** A value that cannot be given whole is an error. */
  isWhole?: boolean;
  maxRows: number;
  /** No further row is taken once those so far are this long. */
  maxCharacters: number;
  seconds: number;
}

export interface Rows {
  columns: string[];
  /** Each value is its JSON text. */
  rows: string[][];
  hasMore: boolean;
}

/** `memory` is what the process holds afterwards, in bytes. */
export type Reply = { result: Rows; memory: number } | { error: string };

/** For starting the process and connecting. The query's own time counts from the message "ready". */
const START_SECONDS = 20;
/** What one query leaves allocated must not count toward the next one's limit. */
const MOST_KEPT_MEMORY = 200 * 1024 ** 2;

/** Runs a query in a process that runs no other meanwhile. If this rejects, that process is gone. */
export function query(job: Job, signal: AbortSignal): Promise<Rows> {
  signal.throwIfAborted();
  const child = takeProcess();
  return new Promise((resolve, reject) => {
    let reply: Reply | undefined;
    const end = (outcome: Reply): void => {
      reply ??= outcome;
      child.kill("SIGKILL");
    };
    const limit = (seconds: number, error: string): NodeJS.Timeout => setTimeout(end, seconds * 1000, { error });
    let timer = limit(START_SECONDS, `The database did not answer within ${START_SECONDS} s.`);

    function settle(outcome: Reply): void {
      clearTimeout(timer);
      signal.removeEventListener("abort", onAbort);
      child.off("message", onMessage).off("error", onError).off("close", onClose);
      if ("error" in outcome) reject(new Error(outcome.error));
      else resolve(outcome.result);
    }
    function onMessage(message: "ready" | Reply): void {
      clearTimeout(timer);
      if (message === "ready") timer = limit(job.seconds, `The query took longer than ${job.seconds} s and was ended.`);
      else if (reply || "error" in message || message.memory > MOST_KEPT_MEMORY) end(message);
      else {
        settle(message);
        keepProcess(child);
      }
    }
    function onClose(status: number | null): void {
      const cause = status === null ? "needed too much memory and was ended" : `failed with status ${status}`;
      settle(reply ?? { error: `The query ${cause}.` });
    }
    const onAbort = (): void => end({ error: "The query was stopped." });
    const onError = ({ message }: Error): void => end({ error: `The query could not be run: ${message}.` });

    signal.addEventListener("abort", onAbort);
    child.on("message", onMessage).on("error", onError).on("close", onClose).send(job);
  });
}
