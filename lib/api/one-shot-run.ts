// One task for a team from a client that keeps no session: OpenAI's, MCP's or AutoGen Studio's. It runs in a new
// session, so the studio shows it like any other.
import { TeamwrightError } from "@/lib/base/errors";
import type { HistoryEntry } from "@/lib/engine/history";
import { type ChatMessage, isChatMessage } from "@/lib/protocol/messages";
import type { InputRequest, RunEvent } from "@/lib/protocol/run-events";
import { afterTask } from "@/lib/studio/runs/answer";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { RunReport } from "@/lib/studio/runs/run-service";
import type { Studio } from "@/lib/studio/studio";

interface OneShotTask {
  teamId: string;
  message: ChatMessage;
  history?: HistoryEntry[];
}

export class OneShotRun {
  private hasReplied = false;

  private constructor(
    private readonly studio: Studio,
    readonly id: string,
    /** A client with an idempotency key may come back for the answer. */
    private readonly outlivesClient: boolean,
  ) {}

  static async start(
    { teamId, message, history }: OneShotTask,
    { studio, caller, idempotencyKey }: Omit<Requester, "source"> & { studio: Studio },
  ): Promise<OneShotRun> {
    const request = { kind: "task" as const, teamId, task: [message], history };
    const { id } = await studio.starter.start(request, { caller, source: "api", idempotencyKey });
    return new OneShotRun(studio, id, Boolean(idempotencyKey));
  }

  /**
   * The run's events after the task, in batches; an empty one means that the run is quiet. It throws if the run fails,
   * or waits for what this client cannot give. The run stops when `signal` aborts.
   */
  async *follow(signal: AbortSignal): AsyncGenerator<RunEvent[]> {
    const { runs } = this.studio;
    try {
      const isAfterTask = afterTask(await runs.input(this.id));
      for await (const batch of runs.watch(await runs.get(this.id), { after: 0, signal })) {
        const events = batch.map(({ event }) => event).filter(isAfterTask);
        for (const event of events) await this.take(event);
        yield events;
      }
    } finally {
      if (signal.aborted && !this.outlivesClient) await runs.stop(this.id);
    }
  }

  /** Follows the run to its end. `onEvent` sees each event on the way. */
  async finish(signal: AbortSignal, onEvent?: (event: RunEvent) => Promise<void>): Promise<RunReport> {
    for await (const events of this.follow(signal)) for (const event of events) await onEvent?.(event);
    return this.studio.runs.report(await this.studio.runs.get(this.id));
  }

  private async take(event: RunEvent): Promise<void> {
    if (isChatMessage(event)) this.hasReplied = true;
    else if (event.type === "InputRequested") await this.endAt(event.request);
    else if (event.type === "RunFinished" && event.error) throw new TeamwrightError("run_failed", event.error.message);
  }

  /** The person's turn ends the exchange: their reply comes as the client's next request. */
  private async endAt({ kind, requestId }: InputRequest): Promise<void> {
    const { runs } = this.studio;
    // A repeated request reads the run from its start, with what has been answered since.
    if (!(await runs.get(this.id)).pending.some((request) => request.requestId === requestId)) return;
    if (kind === "question" && this.hasReplied) return runs.stop(this.id);
    throw new TeamwrightError(
      "conflict",
      `The team waits for ${kind === "approval" || kind === "repeat" ? "an approval" : "an answer"}, which this client cannot give; give it in the studio, or with POST /api/runs/${this.id}/input.`,
    );
  }
}
