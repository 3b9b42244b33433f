import { fork } from "node:child_process";
import type { ExactJson } from "@/lib/base/json/exact";
import type { PostgresAddress } from "@/lib/base/postgres-url";
import { runtimeFile } from "./runtime-file";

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

export type Reply = Rows | { error: string };

const PROGRAM = runtimeFile("query-process.js");
/** For starting the process and connecting. The query's own time counts from the message "ready". */
const START_SECONDS = 20;

/** Runs a query in a process of its own, which has none of our environment and is gone when this settles. */
export function query(job: Job, signal: AbortSignal): Promise<Rows> {
  signal.throwIfAborted();
  const { SystemRoot, NODE_EXTRA_CA_CERTS, NODE_ENV } = process.env;
  const env = { SystemRoot, NODE_EXTRA_CA_CERTS, NODE_ENV };
  const child = fork(PROGRAM, { env, execArgv: [], serialization: "advanced", stdio: "ignore" });
  let reply: Reply | undefined;
  const end = (outcome: Reply): void => {
    reply ??= outcome;
    child.kill("SIGKILL");
  };
  const stop = (): void => end({ error: "The query was stopped." });
  const limit = (seconds: number, problem: string): NodeJS.Timeout =>
    setTimeout(end, seconds * 1000, { error: problem });
  let timer = limit(START_SECONDS, `The database did not answer within ${START_SECONDS} s.`);
  signal.addEventListener("abort", stop);
  child.on("message", (message) => {
    clearTimeout(timer);
    if (message === "ready") timer = limit(job.seconds, `The query took longer than ${job.seconds} s and was ended.`);
    else end(message as Reply);
  });
  child.on("error", ({ message }) => end({ error: `The query could not be run: ${message}.` }));
  return new Promise((resolve, reject) => {
    child.once("close", (status) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", stop);
      const cause = status === null ? "needed too much memory and was ended" : `failed with status ${status}`;
      const outcome = reply ?? { error: `The query ${cause}.` };
      if ("error" in outcome) reject(new Error(outcome.error));
      else resolve(outcome);
    });
    child.send(job);
  });
}
