// What passes between the server and the thread in which a TypeScript tool runs.
import type { ExactJson } from "@/lib/base/json/exact";

export interface ThreadSetup {
  source: string;
  /** Absent for a default export that has no name. */
  functionName: string | undefined;
  memoryMb: number;
  secrets: Record<string, string>;
}

export interface WebRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: string | undefined;
}

export type WebAnswer =
  { url: string; status: number; statusText: string; headers: [string, string][]; body: string } | { failure: string };

export interface CallOutcome {
  content: string;
  isError: boolean;
  /** What it wrote to the console. */
  log: string;
  /** The interpreter cannot be trusted with another call. */
  isBroken: boolean;
}

export type ToThread =
  { type: "call"; values: (ExactJson | undefined)[] } | { type: "answer"; id: number; answer: WebAnswer };

export type FromThread =
  /** A call's time runs from here, so that starting the thread does not count. */
  { type: "started" } | { type: "fetch"; id: number; request: WebRequest } | { type: "done"; outcome: CallOutcome };
