import type { StoredEvaluation } from "@/db/evals/evaluations";
import type { EvaluationLease } from "@/db/evals/leases";
import { noteTryRun, type TryRun } from "@/db/evals/tries";
import type { IdempotencyKey } from "@/db/runs/idempotency-keys";
import type { Run } from "@/db/runs/runs";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { type Budget, budgetOf } from "@/lib/config/budget";
import type { Component } from "@/lib/config/component";
import type { Stub, TestCase } from "@/lib/config/evals/test-case";
import { ownInputs } from "@/lib/engine/inputs";
import { historyOf } from "@/lib/evals/conversation";
import { finishedRun } from "@/lib/evals/finished-run";
import type { AnswerQuestion, FinishedRun, TryHost } from "@/lib/evals/try-host";
import type { Task } from "@/lib/protocol/messages";
import { isMessage, type StoredEvent } from "@/lib/protocol/run-events";
import { type Spending, spendingOf } from "@/lib/protocol/spending";
import { report } from "@/lib/runs/background";
import { recordedResults } from "@/lib/runs/fork/recorded-results";
import { idempotencyKeyOf } from "../runs/idempotency";
import type { Requester, RunRequest } from "../runs/run-request";
import type { EvaluationParts } from "./evaluation-parts";
import { type Plan, type PlannedVersion, pinPart, withAllowed } from "./plan";

/** What the tries of one evaluation share. */
export interface Drive {
  parts: EvaluationParts;
  evaluation: StoredEvaluation;
  plan: Plan;
  lease: EvaluationLease;
  /** The evaluation ends, and its runs with it. */
  stopped: AbortSignal;
  /** This process gives the evaluation up, and its runs go on. */
  left: AbortSignal;
  /** Settles once the evaluation has been stopped, if the spending calls for that. */
  noteSpending(tryNumber: number, runId: string, spending: Spending): Promise<void>;
}

export interface TryToPlay {
  number: number;
  testCase: TestCase;
  version: PlannedVersion;
}

const cutOff = (): TeamwrightError => new TeamwrightError("run_stopped", "The try was cut off.");

/** How long a question was open between these times. That is the user's time, and not the team's. */
function msWaited(events: StoredEvent[], from: number, to: number): number {
  const clamped = (at: string): number => Math.min(Math.max(Date.parse(at), from), to);
  let [waited, since, open] = [0, 0, 0];
  for (const event of events) {
    if (event.type === "InputRequested" && open++ === 0) since = clamped(event.at);
    if (event.type === "InputAnswered" && --open === 0) waited += clamped(event.at) - since;
  }
  return waited + (open > 0 ? to - since : 0);
}

/** Runs a try as stored runs, each under an idempotency key. A try that is played again therefore finds its runs. */
export class StoredHost implements TryHost {
  private sessionId: string | undefined;

  constructor(
    private readonly drive: Drive,
    private readonly played: TryToPlay,
  ) {}

  async earlierRuns(): Promise<FinishedRun[]> {
    const { runs } = this.drive.parts;
    const earlier: FinishedRun[] = [];
    for (const id of this.played.version.earlierRunIds ?? []) {
      const run = await runs.get(id);
      const events = (await runs.events(run, { omitsFileData: true })).map(({ event }) => event);
      const seconds = ((run.endedAt ?? 0) - (run.startedAt ?? run.endedAt ?? 0)) / 1000;
      earlier.push(finishedRun({ ...(await runs.input(id)), events, seconds }));
    }
    return earlier;
  }

  async runTeam(key: string, task: Task, answerQuestion: AnswerQuestion): Promise<FinishedRun> {
    const run = await this.start({ key, role: "team" }, await this.requestFor(task));
    this.sessionId = run.sessionId;
    return this.follow(run, answerQuestion);
  }

  async runAgent(key: string, agent: Component, task: string): Promise<FinishedRun> {
    const { evaluation, plan } = this.drive;
    // A function check is there to be called, and has passed review.
    const request = { kind: "task", teamId: evaluation.teamId, task, protection: { liveTools: "all" } } as const;
    const run = await this.start(
      { key, role: "agent" },
      { ...request, pinned: pinPart(agent, plan), budget: this.budgetFor(agent) },
    );
    return this.follow(run, async () => undefined);
  }

  private async requestFor(task: Task): Promise<RunRequest> {
    const { evaluation, plan } = this.drive;
    const { testCase, version } = this.played;
    const pinned = withAllowed(version.team, plan);
    const next = { kind: "task", task, pinned, budget: this.budgetFor(pinned.component) } as const;
    if (this.sessionId) return { ...next, sessionId: this.sessionId };
    const { stubs, approvals, state, inputs } = testCase;
    const protection = { stubs, approvals, liveTools: evaluation.outline.request.liveTools };
    const { fork } = version;
    if (fork) {
      const withLater = { ...protection, stubs: [...(stubs ?? []), ...(await this.laterResults())] };
      return { kind: "fork", ...fork, pinned: fork.pinned && withAllowed(fork.pinned, plan), protection: withLater };
    }
    const beginning = { state, history: historyOf(testCase), inputs: ownInputs(pinned.component, inputs) };
    return { ...next, teamId: evaluation.teamId, ...beginning, protection };
  }

  private async laterResults(): Promise<Stub[]> {
    const { runs } = this.drive.parts;
    const results: Stub[][] = [];
    for (const id of this.played.version.laterRunIds ?? [])
      results.push(recordedResults(await runs.events(await runs.get(id), { omitsFileData: true })));
    return results.flat();
  }

  /** No run can spend more than the whole budget, even while no process adds up the tries. */
  private budgetFor(team: Component): Budget {
    const own = budgetOf(team);
    const limits = Object.entries(this.drive.evaluation.outline.request.budget ?? {});
    return Object.fromEntries(
      limits.flatMap(([name, most]) => (most ? [[name, Math.min(most, own[name as keyof Budget] ?? most)]] : [])),
    );
  }

  private async start(place: Pick<TryRun, "key" | "role">, request: RunRequest): Promise<Run> {
    const { parts, lease, plan, stopped, left } = this.drive;
    if (stopped.aborted || left.aborted) throw cutOff();
    const { number: tryNumber } = this.played;
    const requester: Requester = {
      caller: plan.caller,
      source: "eval",
      evaluationId: lease.id,
      idempotencyKey: `evaluation ${lease.id} ${tryNumber} ${place.key}`,
    };
    const { key: idempotencyKey } = idempotencyKeyOf(request, requester, 0) as IdempotencyKey;
    const status = await noteTryRun(parts.database, lease, {
      ...place,
      tryNumber,
      idempotencyKey,
    });
    if (status !== "running") throw cutOff();
    return parts.starter.start(request, requester);
  }

  private async follow(run: Run, answerQuestion: AnswerQuestion): Promise<FinishedRun> {
    const { parts, stopped, left } = this.drive;
    const stop = (): void => void parts.runs.stop(run.id).catch(report);
    if (stopped.aborted) stop();
    stopped.addEventListener("abort", stop);
    const events = await this.watch(run, answerQuestion).finally(() => stopped.removeEventListener("abort", stop));
    if (left.aborted) throw cutOff();
    const [{ status, startedAt, endedAt }, { team, task }] = await Promise.all([
      parts.runs.get(run.id),
      parts.runs.input(run.id),
    ]);
    const finished = finishedRun({
      team,
      task,
      events,
      seconds: startedAt && endedAt ? (endedAt - startedAt - msWaited(events, startedAt, endedAt)) / 1000 : 0,
    });
    if (stopped.aborted && (status !== "completed" || finished.shortfall)) throw cutOff();
    return finished;
  }

  /** The run's events, once it has ended. */
  private async watch(run: Run, answerQuestion: AnswerQuestion): Promise<StoredEvent[]> {
    const { parts, left } = this.drive;
    const events: StoredEvent[] = [];
    const paid: StoredEvent[] = [];
    const open = new Set<string>();
    let isUserDone = false;
    for await (const batch of parts.runs.watch(run, { after: 0, signal: left })) {
      const paidBefore = paid.length;
      for (const delivery of batch) {
        if (delivery.seq === undefined) continue;
        const event = delivery.event as StoredEvent;
        events.push(event);
        if (event.type === "ModelCallFinished" && delivery.seq > (run.origin?.inheritedUntil ?? 0)) paid.push(event);
        if (event.type === "InputRequested" && event.request.kind === "question") open.add(event.request.requestId);
        if (event.type === "InputAnswered") open.delete(event.requestId);
      }
      if (paid.length > paidBefore) await this.drive.noteSpending(this.played.number, run.id, spendingOf(paid));
      // One at a time, so that each answer knows of the one before.
      const [requestId] = open;
      if (requestId === undefined || isUserDone) continue;
      await this.reply(run.id, requestId, async () => {
        const content = await answerQuestion(events.filter(isMessage));
        isUserDone = content === undefined;
        return content;
      });
    }
    return events;
  }

  private async reply(runId: string, requestId: string, answer: () => Promise<string | undefined>): Promise<void> {
    const { runs } = this.drive.parts;
    const { pending } = await runs.get(runId);
    if (!pending.some((request) => request.requestId === requestId)) return;
    const content = await answer();
    if (content === undefined) return runs.stop(runId);
    await runs.answer(runId, { requestId, content }).catch((error: unknown) => {
      // The question has timed out, or the run has been stopped.
      if (!isTeamwrightError(error) || error.code !== "conflict") throw error;
    });
  }
}
