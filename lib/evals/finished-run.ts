// Reads what checks need from a run's events, whether a journal stored them or the command collected them.
import type { Component } from "@/lib/config/component";
import { afterTask, wholeAnswer } from "@/lib/engine/answer";
import { isAside, stopWordsOf } from "@/lib/engine/asides";
import { isChatMessage, isStructuredMessage, type Task } from "@/lib/protocol/messages";
import { isMessage, type StoredEvent } from "@/lib/protocol/run-events";
import { spendingOf } from "@/lib/protocol/spending";
import { isLimitReason } from "@/lib/runtime/budget-tracker";
import { linesOf } from "./conversation";
import { toolCallsIn } from "./tool-calls";
import type { FinishedRun } from "./try-host";

export interface RunRecord {
  team: Component;
  task?: Task | undefined;
  /** From the task's messages to `RunFinished`. */
  events: StoredEvent[];
  seconds: number;
}

/** `/v1` ends an exchange at each question, so the answer is what the team said after the last reply that it took up. */
function lastAnswer({ team, task, events }: RunRecord): Pick<FinishedRun, "answer" | "answeredBy" | "data"> {
  const said = events.filter(afterTask({ task }));
  const stopWords = stopWordsOf(team);
  const replies = new Set<StoredEvent>(
    linesOf(said.filter(isMessage)).flatMap(({ message, role }) => (role === "reply" ? message : [])),
  );
  const own = said.filter(isChatMessage).filter((message) => !replies.has(message));
  const last = own.findLast((message) => !isAside(message, stopWords)) ?? own.at(-1);
  if (!last) return { answer: "" };
  const start = said.slice(0, said.indexOf(last)).findLastIndex((event) => replies.has(event)) + 1;
  const exchange = said.slice(start).filter((event) => !replies.has(event));
  return {
    answer: wholeAnswer({ team }, exchange),
    answeredBy: last.source,
    ...(isStructuredMessage(last) && { data: last.content }),
  };
}

function hasOpenQuestion(events: StoredEvent[]): boolean {
  const answered = new Set(events.flatMap((event) => (event.type === "InputAnswered" ? event.requestId : [])));
  return events.some(
    (event) =>
      event.type === "InputRequested" && event.request.kind === "question" && !answered.has(event.request.requestId),
  );
}

function endingOf(
  events: StoredEvent[],
): Pick<FinishedRun, "failure" | "shortfall" | "isLeftAtQuestion" | "stopReason"> {
  const end = events.findLast((event) => event.type === "RunFinished");
  const stopReason = end?.stop_reason ?? null;
  if (end?.error?.code === "ended_as_failed")
    return { stopReason, shortfall: `The team ended as failed: ${end.error.message}` };
  if (end?.error) return { stopReason, failure: end.error };
  if (end?.status === "completed") return { stopReason };
  if (isLimitReason(stopReason)) return { stopReason, shortfall: stopReason };
  if (end && hasOpenQuestion(events)) return { stopReason, isLeftAtQuestion: true };
  return { stopReason, failure: { code: "run_stopped", message: "The run was stopped before it had an answer." } };
}

export function finishedRun(record: RunRecord): FinishedRun {
  const { events, seconds } = record;
  return {
    messages: events.filter(isMessage),
    toolCalls: toolCallsIn(events),
    spending: spendingOf(events),
    seconds,
    ...endingOf(events),
    ...lastAnswer(record),
  };
}
