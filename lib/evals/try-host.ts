// What a try needs from whoever runs it. The studio stores each run, and the command keeps none.
import type { Failure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { StubSource } from "@/lib/config/evals/test-case";
import type { Message, Task } from "@/lib/protocol/messages";
import type { Spending } from "@/lib/protocol/spending";

export interface SeenToolCall {
  agent: string;
  name: string;
  /** With the bound ones. */
  arguments: JsonObject;
  result: string;
  isError: boolean;
  stubbed?: StubSource;
}

export interface FinishedRun {
  /** Why it has no answer to check: it failed, was stopped, or was cut off by a budget. */
  failure?: Failure;
  stopReason: string | null;
  /** The text that `/v1` would give, and who said it. */
  answer: string;
  answeredBy?: string;
  messages: Message[];
  toolCalls: SeenToolCall[];
  spending: Spending;
  /** Without the time in the queue. */
  seconds: number;
}

/** Answers a question that the team asks in the middle of a run. Undefined ends the run there, with what it has said. */
export type AnswerQuestion = (said: Message[]) => Promise<string | undefined>;

/**
 * The host knows the case's team, inputs, history, state and protection. A `key` is a run's place in the try: a host that
 * stores runs starts one run for each key, so a try that is played again after a restart repeats nothing.
 */
export interface TryHost {
  /** Gives the team the next task of its conversation. */
  runTeam(key: string, task: Task, answerQuestion: AnswerQuestion): Promise<FinishedRun>;
  /** Runs a lone agent apart from that conversation: a judge, a simulated user or a function check's step. */
  runAgent(key: string, agent: Component, task: string): Promise<FinishedRun>;
}
