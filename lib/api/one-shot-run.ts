// One task for a team from a client that keeps no session: OpenAI's, MCP's or AutoGen Studio's. It runs in a new
// session, so the studio shows it like any other.
import type { Run } from "@/db/runs/runs";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { type Answer, afterTask, answerOf, type Delta, loneSpeakerOf } from "@/lib/engine/answer";
import type { HistoryEntry } from "@/lib/engine/history";
import { inputsAmong } from "@/lib/engine/inputs";
import { type ChatMessage, isChatMessage, type TaskResult } from "@/lib/protocol/messages";
import type { CutReason, InputRequest, RunEvent, StopDecision } from "@/lib/protocol/run-events";
import type { Spending } from "@/lib/protocol/spending";
import { STOPPED } from "@/lib/runs/journal/ending";
import { LiveAnswer } from "@/lib/studio/runs/live-answer";
import type { Requester, TaskRequest } from "@/lib/studio/runs/run-request";
import type { Studio } from "@/lib/studio/studio";

interface OneShotTask {
  teamId: string;
  message: ChatMessage;
  history?: HistoryEntry[];
  /** What the client sent beside the task. Those that the team declares are its inputs. */
  values?: JsonObject | null | undefined;
  /** The client is given the answer as it is written. */
  isAnswerStreamed?: true | undefined;
  /** From a client that sends a request again by itself when its connection fails: how often it has sent this one before. */
  retryCount?: number | undefined;
}

type Asker = Omit<Requester, "source"> & { studio: Studio };

/** Why an answer is not whole. */
export interface Cut {
  reason: CutReason;
  message: string;
}

/** What the caller of a run that did finish should know about its answer. */
interface Caveat {
  message: string;
  /** The answer is of no use. */
  isFailure: boolean;
}

export interface Ending {
  cut: Cut | undefined;
  caveat: Caveat | undefined;
  usage: Spending;
}

/** What has happened since the step before. With no events, the run is quiet. */
interface Step {
  events: RunEvent[];
  deltas: Delta[];
  /** Only the last step has it. */
  ending?: Ending;
}

/** OpenAI's clients wait up to half of this before their first retry, and twice as long before each further one. */
const RETRY_WAIT_MS = 1000;
const LONGEST_RETRY_WAIT_MS = 10_000;

const CUT_REPLY: Record<CutReason, string> = {
  length: "The model's reply was cut short at its token limit; raise the model's longest reply or its context size.",
  content_filter: "The provider's content filter stopped the model's reply; reword the task.",
};

function isNotFound(error: unknown): boolean {
  return isTeamwrightError(error) && error.code === "not_found";
}

function hasWords(delta: Delta | undefined): boolean {
  return Boolean(delta?.content?.trim());
}

export class OneShotRun {
  private hasReplied = false;
  private hasAnswer = false;
  /** Why the outermost team ended. */
  private decision: StopDecision | undefined;
  /** The team has replied, and it is the person's turn. */
  private awaitsPerson = false;

  private constructor(
    private readonly asker: Asker,
    private readonly run: Run,
    private readonly attempt: { request: TaskRequest; retryCount: number | undefined; isRejoined: boolean },
  ) {}

  static async start(task: OneShotTask, asker: Asker): Promise<OneShotRun> {
    const { studio, caller, idempotencyKey } = asker;
    const { teamId, message, history, values, isAnswerStreamed, retryCount: given } = task;
    const found = Object.keys(values ?? {}).length
      ? inputsAmong((await studio.teams.get(teamId)).component, values ?? {})
      : {};
    const inputs = Object.keys(found).length ? found : undefined;
    const request = { kind: "task" as const, teamId, task: [message], inputs, history, isAnswerStreamed };
    const retryCount = idempotencyKey ? undefined : given;
    const earlier = retryCount ? await studio.unansweredRequests.take(caller, request) : undefined;
    const run = await (earlier
      ? studio.runs.get(earlier)
      : studio.starter.start(request, { caller, source: "api", idempotencyKey }));
    const isRejoined = Boolean(earlier || (given && idempotencyKey));
    return new OneShotRun(asker, run, { request, retryCount, isRejoined });
  }

  get id(): string {
    return this.run.id;
  }

  /** The client has given up waiting for this run once, and the run is still at work. */
  get hasOutlastedClient(): boolean {
    return this.attempt.isRejoined && (this.run.status === "queued" || this.run.status === "running");
  }

  /**
   * The run's events after the task, and the deltas whose `content` adds up to its stored answer. It throws if the run
   * fails, is stopped or deleted, or waits for what this client cannot give. The run stops when `signal` aborts.
   */
  async *follow(signal: AbortSignal): AsyncGenerator<Step> {
    const { runs } = this.asker.studio;
    try {
      const input = await runs.input(this.id);
      const [isAfterTask, stored] = [afterTask(input), answerOf(input)];
      const speaker = loneSpeakerOf(input);
      const answer = new LiveAnswer(
        stored,
        speaker?.isLive && this.attempt.request.isAnswerStreamed ? speaker : undefined,
      );
      for await (const batch of runs.watch(this.run, { after: 0, signal })) {
        const events = batch.map(({ event }) => event).filter(isAfterTask);
        const deltas = events.flatMap((event) => answer.add(event) ?? []);
        this.hasAnswer ||= deltas.some(hasWords);
        yield { events, deltas };
        for (const event of events) {
          if (event.type === "InputRequested") await this.endAt(event.request);
          else if (event.type === "InputAnswered") this.awaitsPerson = false;
          else if (event.type === "StopDecided" && event.place === "") this.decision = event;
          else if (isChatMessage(event)) this.hasReplied = true;
        }
      }
      if (signal.aborted) throw new TeamwrightError("run_stopped", "The client left before the run had ended.");
      const run = await runs.get(this.id);
      const cut = this.limitOf(run) ?? (stored.cut && { reason: stored.cut, message: CUT_REPLY[stored.cut] });
      const last = answer.end();
      if (answer.hasDiverged) {
        const message = `The model's reply changed after its start had been sent, as it may when its connection drops. Discard that text; GET /api/runs/${this.id} has the whole answer.`;
        throw new TeamwrightError("run_failed", message);
      }
      this.hasAnswer ||= hasWords(last);
      const caveat = cut ? undefined : this.caveatOf(stored);
      yield { events: [], deltas: last ? [last] : [], ending: { cut, caveat, usage: run.usage } };
    } catch (error) {
      throw isNotFound(error) ? this.deleted() : error;
    } finally {
      if (signal.aborted) await this.leave().catch((error) => (isNotFound(error) ? undefined : Promise.reject(error)));
    }
  }

  /** Follows the run to its end. `onEvents` sees each step's events on the way. */
  async finish(
    signal: AbortSignal,
    onEvents?: (events: RunEvent[]) => Promise<void>,
  ): Promise<Ending & { answer: string }> {
    let answer = "";
    for await (const { events, deltas, ending } of this.follow(signal)) {
      for (const { content = "" } of deltas) answer += content;
      if (ending) return { ...ending, answer };
      await onEvents?.(events);
    }
    throw new Error("A run's last step has its ending.");
  }

  /** Of a run that has ended. */
  async result(): Promise<TaskResult | null> {
    const { runs } = this.asker.studio;
    const result = await runs.result(await runs.get(this.id));
    // A deletion between the two reads would leave a result without its messages.
    await runs.get(this.id);
    return result;
  }

  /** The connection is lost, or about to be. If the client sends its request again, it gets this run and not a new one. */
  async expectRetry(): Promise<void> {
    const { studio, caller } = this.asker;
    const { request, retryCount } = this.attempt;
    if (retryCount === undefined) return;
    await studio.unansweredRequests.add(caller, request, this.id).catch(async (error: unknown) => {
      // This throws the cause if the run has been deleted.
      await studio.runs.get(this.id);
      throw error;
    });
  }

  private async leave(): Promise<void> {
    const { studio, idempotencyKey } = this.asker;
    // A client with a key may come back for the answer at any time.
    if (idempotencyKey) return;
    const { retryCount } = this.attempt;
    if (retryCount !== undefined) {
      await this.expectRetry();
      const waitMs = Math.min(RETRY_WAIT_MS * 2 ** retryCount, LONGEST_RETRY_WAIT_MS);
      if (!(await studio.unansweredRequests.isAbandoned(this.id, waitMs))) return;
    }
    await studio.runs.stop(this.id);
  }

  /** The limit that cut off a run that has ended, if one did. It throws for a run that has no answer. */
  private limitOf({ status, outcome }: Run): Cut | undefined {
    if (outcome?.error) throw new TeamwrightError("run_failed", outcome.error.message);
    if (status !== "stopped" || this.awaitsPerson) return undefined;
    const reason = outcome?.stopReason;
    if (reason && reason !== STOPPED.outcome.stopReason) return { reason: "length", message: reason };
    throw new TeamwrightError(
      "run_stopped",
      `The run was stopped before it had an answer; go on with it in the studio, or with POST /api/runs/${this.id}/retry.`,
    );
  }

  private caveatOf({ isToolError }: Answer): Caveat | undefined {
    const { reason, detail } = this.decision ?? {};
    if (isToolError) return { message: "The team ended with a tool's error.", isFailure: true };
    if (this.hasAnswer) return detail ? { message: detail, isFailure: false } : undefined;
    return { message: `The team ended without an answer. ${detail ?? reason ?? ""}`.trim(), isFailure: true };
  }

  private deleted(): TeamwrightError {
    return new TeamwrightError(
      "run_stopped",
      "The run's session was deleted before it had an answer; send the task again.",
    );
  }

  /** The person's turn ends the exchange: their reply comes as the client's next request. */
  private async endAt({ kind, requestId }: InputRequest): Promise<void> {
    const { runs } = this.asker.studio;
    this.awaitsPerson = kind === "question" && this.hasReplied;
    // A repeated request reads the run from its start, with what has been answered since.
    if (!(await runs.get(this.id)).pending.some((request) => request.requestId === requestId)) return;
    if (this.awaitsPerson) return runs.stop(this.id);
    throw new TeamwrightError(
      "conflict",
      `The team waits for ${kind === "approval" || kind === "repeat" ? "an approval" : "an answer"}, which this client cannot give; give it in the studio, or with POST /api/runs/${this.id}/input.`,
    );
  }
}
