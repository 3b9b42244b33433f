// One task for a team from a client that keeps no session: OpenAI's, MCP's or AutoGen Studio's. It runs in a new
// session, so the studio shows it like any other.

import { TeamwrightError } from "@/lib/base/errors";
import { participantName } from "@/lib/config/component";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { isKind } from "@/lib/config/registry";
import { type HistoryEntry, stateWithHistory } from "@/lib/engine/history";
import { modelText } from "@/lib/engine/message-text";
import { type ChatMessage, isChatMessage, type Usage } from "@/lib/protocol/messages";
import type { InputRequest, RunEvent, StoredEvent } from "@/lib/protocol/run-events";
import { spendingOf } from "@/lib/protocol/spending";
import type { Studio } from "@/lib/studio/studio";
import type { Team } from "@/lib/studio/views";

export function textMessage(source: string, content: string): ChatMessage {
  return { source, models_usage: null, metadata: {}, content, type: "TextMessage" };
}

/** Magentic-One clears its agents as each task begins, so only the task can carry what came before. */
function retold(history: HistoryEntry[]): ChatMessage {
  const lines = history.map(({ message }) => `${message.source}: ${modelText(message)}`);
  return textMessage("user", `The conversation so far:\n${lines.join("\n")}\n\nThe new request:`);
}

export class Errand {
  private readonly modelCalls: StoredEvent[] = [];
  private hasReplied = false;

  private constructor(
    private readonly studio: Studio,
    readonly runId: string,
    private taskMessagesLeft: number,
  ) {}

  static async start(studio: Studio, team: Team, message: ChatMessage, history: HistoryEntry[] = []): Promise<Errand> {
    const { sessions, runs } = studio;
    const isRetold = history.length > 0 && isKind(team.component, magenticOneTeam);
    const task = isRetold ? [retold(history), message] : [message];
    return sessions.createFor(team.id, async (id) => {
      if (history.length && !isRetold) {
        const state = stateWithHistory(await sessions.state(id), participantName(team.component), history);
        await sessions.replaceState(id, state);
      }
      return new Errand(studio, await runs.start(id, task), task.length);
    });
  }

  /** Summed over every model call so far, the selector's and the orchestrator's too. */
  get usage(): Usage {
    const { prompt_tokens, completion_tokens } = spendingOf(this.modelCalls);
    return { prompt_tokens, completion_tokens };
  }

  /**
   * The run's events after the task, in batches; an empty one means that the run is quiet. It throws if the run fails,
   * or waits for what this client cannot give. The run stops when `signal` aborts.
   */
  async *follow(signal: AbortSignal): AsyncGenerator<RunEvent[]> {
    const { runs } = this.studio;
    try {
      for await (const batch of runs.watch(await runs.get(this.runId), { after: 0, signal })) {
        const events: RunEvent[] = [];
        for (const { event } of batch) if (await this.take(event)) events.push(event);
        yield events;
      }
    } finally {
      if (signal.aborted) await runs.stop(this.runId);
    }
  }

  private async take(event: RunEvent): Promise<boolean> {
    if (isChatMessage(event)) {
      if (this.taskMessagesLeft-- > 0) return false;
      this.hasReplied = true;
    } else if (event.type === "ModelCallFinished") this.modelCalls.push(event);
    else if (event.type === "InputRequested") await this.endAt(event.request);
    else if (event.type === "RunFinished" && event.error) throw new TeamwrightError("run_failed", event.error.message);
    return true;
  }

  /** The person's turn ends the exchange: their reply comes as the client's next request. */
  private async endAt({ kind }: InputRequest): Promise<void> {
    if (kind === "question" && this.hasReplied) return this.studio.runs.stop(this.runId);
    throw new TeamwrightError(
      "conflict",
      `The team waits for ${kind === "approval" || kind === "repeat" ? "an approval" : "an answer"}, which this client cannot give; give it in the studio, or with POST /api/runs/${this.runId}/input.`,
    );
  }
}
