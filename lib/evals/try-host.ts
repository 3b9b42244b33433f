// What a try needs from whoever runs it. The studio stores each run, and the command keeps none.
import type { Failure } from "@/lib/base/errors";
import type { Json, JsonObject } from "@/lib/base/json";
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
  /** It needed an approval, and got none. */
  isRefused?: boolean;
}

/** `finishedRun` makes one from a run's events. */
export interface FinishedRun {
  /** Why it could not be run to its end: it failed or was stopped. */
  failure?: Failure;
  /** Why the team itself came to no answer: it reached a failing end, or one of its own limits. */
  shortfall?: string;
  /** It was ended at a question that nobody answered. */
  isLeftAtQuestion?: boolean;
  stopReason: string | null;
  /** The text that `/v1` would give, and who said it. */
  answer: string;
  answeredBy?: string;
  /** The content of a structured answer. */
  data?: Json;
  messages: Message[];
  toolCalls: SeenToolCall[];
  spending: Spending;
  /** Without the time in the queue. */
  seconds: number;
}

/**
 * Answers a question that the team asks in the middle of a run. `said` is the run's messages so far, with its task.
 * Undefined ends the run there, with what it has said: the host stops it and leaves the question unanswered.
 */
export type AnswerQuestion = (said: Message[]) => Promise<string | undefined>;

/**
 * The host knows the case's team, inputs, history, state and protection. A `key` is a run's place in the try: a host that
 * stores runs starts one run for each key, so a try that is played again after a restart repeats nothing.
 */
export interface TryHost {
  /** For a try that begins as a fork: the runs before the one that is forked, which the first `runTeam` then gives. */
  earlierRuns?(): Promise<FinishedRun[]>;
  /** Gives the team the next task of its conversation. */
  runTeam(key: string, task: Task, answerQuestion: AnswerQuestion): Promise<FinishedRun>;
  /** Runs a lone agent apart from that conversation: a judge, a simulated user or a function check's step. */
  runAgent(key: string, agent: Component, task: string): Promise<FinishedRun>;
}
