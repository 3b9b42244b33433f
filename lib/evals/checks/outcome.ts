import type { Component } from "@/lib/config/component";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { Message } from "@/lib/protocol/messages";
import type { FinishedRun, SeenToolCall, TryHost } from "../try-host";

export interface GradeOptions {
  /** The model that judges rubrics and plays a simulated user. */
  judge?: Component | undefined;
}

/** What a try's checks look at: the last answer, and the messages, calls and totals of all its runs. */
export interface Outcome extends Pick<FinishedRun, "answer" | "answeredBy" | "data" | "seconds"> {
  testCase: Pick<TestCase, "inputs" | "history">;
  messages: Message[];
  toolCalls: SeenToolCall[];
  /** Of the calls whose price is known. */
  cost: number;
  unpricedCalls: number;
  holds(part: string): boolean;
}

/** Runs the agent that makes one check. */
export type RunAgent = (agent: Component, task: string) => ReturnType<TryHost["runAgent"]>;
