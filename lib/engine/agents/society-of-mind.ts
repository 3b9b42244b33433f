import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import type { ConfigOf } from "@/lib/config/kind";
import { societyOfMindAgent } from "@/lib/config/kinds/agents/wrapper-agents";
import { type ChatMessage, isChatMessage, type LlmMessage, type Message } from "@/lib/protocol/messages";
import { type Builder, implement } from "../builder";
import { History } from "../context/history";
import type { Agent, AgentResponse, ModelContext, Team } from "../contracts";
import { toModelMessages, toUserMessage } from "../message-text";
import { type Model, REPLY } from "../model";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { runInnerTeam } from "../teams/member";

type Config = ConfigOf<typeof societyOfMindAgent>;

const stateSchema = z.object({
  inner_team_state: jsonObjectSchema.optional(),
  teamwright: z.object({ llm_context: jsonObjectSchema }).optional(),
});

class SocietyOfMind implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly team: Team;
  private readonly model: Model;
  /** What it has been told. The inner team forgets each turn, and is reminded from here. */
  private readonly context: ModelContext;

  constructor(
    private readonly config: Config,
    builder: Builder,
  ) {
    this.name = config.name;
    this.description = config.description;
    this.team = builder.participant(config.team) as Team;
    this.model = builder.model(config.model_client, config.name);
    this.context = config.model_context ? builder.context(config.model_context) : new History();
  }

  async respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    const task = [...this.reminder(), ...messages];
    const [, discussion] = await scope.gather((inner) => runInnerTeam(this.team, task, inner.at("team")));
    const message = await this.answer(discussion, scope);
    for (const heard of messages.flatMap(toModelMessages)) this.context.add(heard);
    this.team.reset();
    return { message, inner: [] };
  }

  private reminder(): ChatMessage[] {
    const context = this.context.view();
    if (!context.length) return [];
    const content = "relevant previous messages";
    return [
      { source: this.name, models_usage: null, metadata: {}, content, target: "", context, type: "HandoffMessage" },
    ];
  }

  private async answer(discussion: Message[], scope: Scope): Promise<ChatMessage> {
    const source = this.name;
    if (!discussion.length) return scope.emit(REPLY, { source, content: "No response.", type: "TextMessage" });
    const prompt = (text: string): LlmMessage => {
      const content = scope.fillInstructions(text, { owner: source });
      return this.model.info.multiple_system_messages
        ? { content, type: "SystemMessage" }
        : { content, source: "user", type: "UserMessage" };
    };
    const said = discussion.filter(isChatMessage).map(toUserMessage);
    const messages = [prompt(this.config.instruction), ...said, prompt(this.config.response_prompt)];
    const reply = await this.model.complete({ messages, tools: [], stream: false }, scope);
    const content = typeof reply.content === "string" ? reply.content : reply.thought || "No response.";
    return scope.emit(REPLY, { source, models_usage: reply.usage, content, type: "TextMessage" });
  }

  saveState(): JsonObject {
    return {
      type: "SocietyOfMindAgentState",
      version: STATE_VERSION,
      inner_team_state: this.team.saveState(),
      teamwright: { llm_context: this.context.saveState() },
    };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { inner_team_state = {}, teamwright } = reader.parse(stateSchema, state, this.name);
    this.team.loadState(inner_team_state, reader);
    if (teamwright) this.context.loadState(teamwright.llm_context, reader);
  }

  reset(): void {
    this.team.reset();
    this.context.reset();
  }
}

export const societyOfMind = implement(societyOfMindAgent, (config, builder) => new SocietyOfMind(config, builder));
