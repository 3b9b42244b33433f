// What a conversation's journal shows before anything is forked.
import assert from "node:assert/strict";
import { TeamwrightError } from "@/lib/base/errors";
import { isScripted } from "@/lib/config/connections/connect-model";
import type { Check } from "@/lib/config/evals/checks";
import { describeCheck } from "@/lib/config/evals/describe-check";
import type { Diagnosis, Step } from "@/lib/config/evals/proof";
import { needsJudge } from "@/lib/config/evals/test-case";
import { finishedRun } from "@/lib/evals/finished-run";
import { gradeRuns } from "@/lib/evals/grade";
import type { RecordedStep } from "@/lib/evals/steps";
import { symptomsOf } from "@/lib/evals/symptoms";
import { splitNote } from "@/lib/protocol/attachments";
import { editableText } from "@/lib/protocol/message-edit";
import { ownJudgeName } from "../draft";
import type { Conversation } from "./conversation";

const LONGEST_TEXT = 100;

export function shownStep({ calls: _calls, results: _results, text, ...step }: RecordedStep): Step {
  const line = text.slice(0, 4 * LONGEST_TEXT).replace(/\s+/g, " ");
  return { ...step, text: (line.length > LONGEST_TEXT ? `${line.slice(0, LONGEST_TEXT)}…` : line).toWellFormed() };
}

export function stepAt({ steps }: Conversation, number: number): RecordedStep {
  const step = steps[number];
  if (step) return step;
  const remedy = steps.length ? `choose one from 0 to ${steps.length - 1}` : "its run ended before anything was said";
  throw new TeamwrightError("bad_request", `The conversation has no step ${number}; ${remedy}.`);
}

/** What an edit of the step replaces: its message, or its tools' results. */
export function textOfStep(conversation: Conversation, number: number): string {
  const { run, eventId, kind } = stepAt(conversation, number);
  const event = conversation.runs[run]?.events.find(({ seq }) => seq === eventId)?.event;
  const text = (event && editableText(event)) ?? "";
  return kind === "user" ? splitNote(text).typed : text;
}

/** Once such a check has failed, no later step can make it pass. */
function isIrreversible(check: Check): boolean {
  return check.type === "tool" ? check.not === true : check.type === "max_turns" || check.type === "max_cost";
}

async function failedBy({ runs }: Conversation, checks: Check[], step: RecordedStep): Promise<Check | undefined> {
  const kept = runs.slice(0, step.run + 1).map(({ input, events }, run) => {
    const shown = events.filter(({ seq }) => run < step.run || seq <= step.eventId).map(({ event }) => event);
    const { failure: _cut, shortfall: _short, ...said } = finishedRun({ ...input, events: shown, seconds: 0 });
    return said;
  });
  const result = await gradeRuns({ checks }, kept, { runAgent: () => assert.fail("These checks run nothing.") });
  return checks.find((_, at) => result.checks[at]?.verdict === "fail");
}

export async function mistakeIn(conversation: Conversation): Promise<Diagnosis["mistake"]> {
  const checks = conversation.testCase.checks.filter(isIrreversible);
  let mistake: Diagnosis["mistake"] = null;
  let [low, high] = [0, checks.length ? conversation.steps.length : 0];
  while (low < high) {
    const step = (low + high) >> 1;
    const failed = await failedBy(conversation, checks, stepAt(conversation, step));
    if (failed) [mistake, high] = [{ step, check: describeCheck(failed) }, step];
    else low = step + 1;
  }
  return mistake;
}

export async function diagnose(conversation: Conversation): Promise<Diagnosis> {
  const { runs, steps, last, judgeModelId } = conversation;
  const events = runs.map((run) => run.events);
  return {
    runIds: runs.map(({ run }) => run.id),
    steps: steps.map(shownStep),
    symptoms: symptomsOf(last.input.team, events, steps),
    mistake: await mistakeIn(conversation),
    isJudged: needsJudge(conversation.testCase),
    needsJudge: needsJudge(conversation.testCase) && judgeModelId === undefined,
    ownJudge: ownJudgeName(last.input.team),
    isScripted: isScripted(last.input.team),
  };
}
