import { z } from "zod";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { ConfigOf } from "@/lib/config/kind";
import { MANAGER_NAMES, neverStops, TURN_CAP } from "@/lib/config/kinds/teams/team-basics";
import { magenticOneTeam } from "@/lib/config/kinds/teams/teams";
import { type ChatMessage, isChatMessage, type LlmMessage } from "@/lib/protocol/messages";
import type { Builder } from "../../builder";
import type { ModelRequest } from "../../effects";
import { modelText, toUserMessage } from "../../message-text";
import { type Model, REPLY } from "../../model";
import type { Scope } from "../../scope";
import { STATE_VERSION, type StateReader } from "../../state";
import { isUnfinished } from "../../unfinished";
import type { Conversation } from "../conversation";
import { implementTeam } from "../group-chat";
import type { Manager, RunHistory, Selection } from "../manager";
import type { Turn } from "../member";
import { ledgerFormat, type Progress, readProgress } from "./progress-ledger";
import * as prompts from "./prompts";

const NAME = MANAGER_NAMES.magenticOne;
const LEDGER_ATTEMPTS = 10;

const stateSchema = z.object({
  task: z.string().default(""),
  facts: z.string().default(""),
  plan: z.string().default(""),
  n_rounds: z.int().default(0),
  n_stalls: z.int().default(0),
});

function asked(content: string): LlmMessage {
  return { content, source: NAME, type: "UserMessage" };
}

function answered(content: string): LlmMessage {
  return { content, thought: null, source: NAME, type: "AssistantMessage" };
}

/** The members forget all but the briefing, so what an unfinished run did goes into the task. */
function taskText(task: ChatMessage[]): string {
  const earlier = task.filter(isUnfinished).map((message) => `${message.source}: ${modelText(message)}`);
  const request = task.flatMap((message) => (isUnfinished(message) ? [] : modelText(message))).join(" ");
  return earlier.length ? prompts.taskAfterUnfinished(earlier.join("\n"), request) : request;
}

class Orchestrator implements Manager {
  readonly name = NAME;
  private readonly model: Model;
  private state = stateSchema.parse({});
  private roundsBeforeRun = 0;
  /** AutoGen counts `max_turns` over the team's life, which would leave a long session with no rounds at all. */
  private isInSession = false;

  constructor(
    private readonly conversation: Conversation,
    private readonly config: ConfigOf<typeof magenticOneTeam>,
    builder: Builder,
  ) {
    this.model = builder.model(config.model_client, NAME);
  }

  async lead(task: ChatMessage[], scope: Scope): Promise<void> {
    this.roundsBeforeRun = this.state.n_rounds;
    if (task.length) {
      this.state.task = taskText(task);
      this.state.n_stalls = 0;
      const questions = [asked(prompts.factsPrompt(this.state.task))];
      await this.makePlan(questions, prompts.planPrompt(this.conversation.roles), scope);
    } else if (!this.state.task && !this.state.plan) {
      throw new TeamwrightError("bad_request", "This team plans from a task and has none to go on with; give it one.");
    }
  }

  /** A round that ends in a new plan has no speaker, so one turn can take several rounds. */
  async select(_turn: number, turnScope: Scope): Promise<Selection> {
    const { state, config, conversation } = this;
    for (let round = 0; ; round++) {
      const scope = turnScope.at(`r${round}`);
      if (state.n_rounds > this.lastRound()) return this.finish("Max rounds reached.", scope);
      state.n_rounds++;
      const progress = await this.judgeProgress(scope);
      if (progress.status === "satisfied") return this.finish(progress.reason, scope);
      state.n_stalls = Math.max(0, state.n_stalls + (progress.isStalled ? 1 : -1));
      if (state.n_stalls < config.max_stalls) {
        this.say(progress.instruction, scope.at("instruction"));
        return { speakers: [progress.speaker] };
      }
      const questions = this.threadThen(prompts.revisedFactsPrompt(state));
      await this.makePlan(questions, prompts.revisedPlanPrompt(conversation.roles), scope);
    }
  }

  private lastRound(): number {
    if (neverStops(this.config)) return this.roundsBeforeRun + TURN_CAP;
    return (this.isInSession ? this.roundsBeforeRun : 0) + (this.config.max_turns ?? Number.POSITIVE_INFINITY);
  }

  advance(turns: Turn[]): undefined {
    this.conversation.dropUnshared(turns);
  }

  replayTurns({ opening }: RunHistory): undefined {
    this.roundsBeforeRun = stateSchema.parse(opening).n_rounds;
  }

  /** `questions` end by asking for the facts. The members forget all but the briefing that results. */
  private async makePlan(questions: LlmMessage[], planPrompt: string, scope: Scope): Promise<void> {
    const { state, conversation } = this;
    state.facts = await this.ask(questions, scope.at("facts"));
    state.plan = await this.ask([...questions, answered(state.facts), asked(planPrompt)], scope.at("plan"));
    conversation.reset();
    this.say(prompts.briefing(state, conversation.roles), scope.at("briefing"));
  }

  private async judgeProgress(scope: Scope): Promise<Exclude<Progress, { status: "unreadable" }>> {
    const { conversation } = this;
    const question = prompts.progressPrompt(this.state.task, conversation.roles, conversation.names);
    let problem = "";
    for (let attempt = 0; attempt < LEDGER_ATTEMPTS; attempt++) {
      const messages = this.threadThen(problem ? `${question}\n\n${prompts.retryPrompt(problem)}` : question);
      const reply = await this.ask(messages, scope.at(`ledger${attempt}`), ledgerFormat(this.model.info));
      const progress = readProgress(reply, conversation);
      if (progress.status !== "unreadable") return progress;
      problem = progress.problem;
    }
    throw new TeamwrightError(
      "model_failed",
      `Failed to parse ledger information after multiple retries (${problem}); lead this team with a model that is better at JSON.`,
    );
  }

  private async finish(stopReason: string, roundScope: Scope): Promise<Selection> {
    const scope = roundScope.at("answer");
    const prompt = scope.fillInstructions(this.config.final_answer_prompt, {
      owner: this.name,
      format: (text) => text.replaceAll("{task}", () => this.state.task),
    });
    this.say(await this.ask(this.threadThen(prompt), scope), scope);
    return { stopReason };
  }

  /** The conversation as the lead's model sees it, ending in `prompt`. */
  private threadThen(prompt: string): LlmMessage[] {
    const said = this.conversation.thread.filter(isChatMessage);
    const seen = said.map((item) => (item.source === NAME ? answered(modelText(item)) : toUserMessage(item)));
    return [...seen, asked(prompt)];
  }

  private async ask(messages: LlmMessage[], scope: Scope, format?: Partial<ModelRequest>): Promise<string> {
    const { content } = await this.model.complete({ messages, tools: [], stream: false, ...format }, scope);
    return typeof content === "string" ? content : JSON.stringify(content);
  }

  private say(content: string, scope: Scope): void {
    this.conversation.post([scope.emit(REPLY, { source: NAME, content, type: "TextMessage" })]);
  }

  saveState(): JsonObject {
    return { type: "MagenticOneOrchestratorState", version: STATE_VERSION, ...this.state };
  }

  loadState(state: unknown, reader: StateReader): void {
    this.state = reader.parse(stateSchema, state, NAME);
    this.isInSession = reader.mode === "lenient";
  }

  reset(): void {
    this.state = stateSchema.parse({});
  }
}

export const magenticOne = implementTeam(
  magenticOneTeam,
  (conversation, config, builder) => new Orchestrator(conversation, config, builder),
);
