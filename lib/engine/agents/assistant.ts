import { z } from "zod";
import { TeamwrightError } from "@/lib/config/errors";
import type { JsonObject } from "@/lib/config/json";
import type { ConfigOf } from "@/lib/config/kind";
import { assistantAgent } from "@/lib/config/kinds/agents";
import { completeHandoff, type Handoff } from "@/lib/config/kinds/handoffs";
import type { ChatMessage, CreateResult, FunctionCall, FunctionResult, Message } from "@/lib/config/messages";
import { pythonFormat, pythonRepr } from "@/lib/config/python-text";
import { type Builder, implement } from "../builder";
import { History } from "../context/history";
import type { Agent, AgentResponse, ModelContext, Tool, Workbench } from "../contracts";
import { toModelMessages } from "../message-text";
import { type Model, REPLY } from "../model";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { runToolCalls } from "../tools/run-tool-calls";
import { handoffIn, handoffTool } from "./handoffs";

type Config = ConfigOf<typeof assistantAgent>;

const stateSchema = z.object({ llm_context: z.unknown().default({ messages: [] }) });

class Assistant implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly model: Model;
  private readonly context: ModelContext;
  private readonly workbenches: Workbench[];
  private readonly handoffs: Handoff[];

  constructor(
    private readonly config: Config,
    builder: Builder,
  ) {
    this.name = config.name;
    this.description = config.description;
    this.model = builder.model(config.model_client, config.name);
    this.context = config.model_context ? builder.context(config.model_context) : new History();
    this.handoffs = config.handoffs.map(completeHandoff);
    const ownTools = config.tools.map((tool) => builder.tool(tool));
    this.workbenches = [
      { listTools: async () => ownTools },
      ...config.workbench.map((bench) => builder.workbench(bench)),
    ];
  }

  async respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    for (const message of messages.flatMap(toModelMessages)) this.context.add(message);
    const [message, emitted] = await scope.gather((turn) => this.takeTurn(turn));
    return { message, inner: emitted.filter((item: Message) => item !== message) };
  }

  private async takeTurn(turn: Scope): Promise<ChatMessage> {
    const lists = await turn.parallel(
      this.workbenches.map((bench, index) => (scope) => bench.listTools(scope.at(`w${index}`))),
    );
    const tools = [...lists.flat(), ...this.handoffs.map(handoffTool)];
    for (let round = 0; ; round++) {
      const scope = turn.at(`r${round}`);
      const { reply, place } = await this.ask(tools, scope);
      const { content, usage: models_usage } = reply;
      if (typeof content === "string")
        return scope.emit(place, { source: this.name, models_usage, content, type: "TextMessage" });

      scope.emit(place, { source: this.name, models_usage, content, type: "ToolCallRequestEvent" });
      const results = await runToolCalls({ agent: this.name, calls: content, tools }, scope);
      scope.emit("results", { source: this.name, content: results, type: "ToolCallExecutionEvent" });
      this.context.add({ content: results, type: "FunctionExecutionResultMessage" });
      const handoff = handoffIn({ calls: content, results, thought: reply.thought ?? null }, this.handoffs, this.name);
      if (handoff) return scope.emit("handoff", { source: this.name, ...handoff, type: "HandoffMessage" });
      if (round + 1 < this.config.max_tool_iterations) continue;
      return this.config.reflect_on_tool_use
        ? this.reflect(turn.at("reflection"))
        : this.summarise(content, results, scope);
    }
  }

  /** One model call. `place` is where the message made from the reply belongs, since a thought takes the first. */
  private async ask(tools: Tool[], scope: Scope): Promise<{ reply: CreateResult; place: string }> {
    const { system_message, model_client_stream: stream } = this.config;
    const system = system_message === undefined ? [] : [{ content: system_message, type: "SystemMessage" as const }];
    const request = { messages: [...system, ...this.context.view()], tools: tools.map((tool) => tool.schema), stream };
    const reply = await this.model.complete(request, scope);
    const { content, thought, teamwright } = reply;
    if (thought) scope.emit(REPLY, { source: this.name, content: thought, type: "ThoughtEvent" });
    this.context.add({
      content,
      thought: thought ?? null,
      source: this.name,
      type: "AssistantMessage",
      ...(teamwright && { teamwright }),
    });
    return { reply, place: thought ? "answer" : REPLY };
  }

  private async reflect(scope: Scope): Promise<ChatMessage> {
    const { reply, place } = await this.ask([], scope);
    if (typeof reply.content !== "string") {
      throw new TeamwrightError(
        "model_failed",
        `The model of ${this.name} called a tool when asked for words; raise its tool rounds per turn.`,
      );
    }
    return scope.emit(place, {
      source: this.name,
      models_usage: reply.usage,
      content: reply.content,
      type: "TextMessage",
    });
  }

  private summarise(calls: FunctionCall[], results: FunctionResult[], scope: Scope): ChatMessage {
    const lines = results.map((result, index) =>
      pythonFormat(this.config.tool_call_summary_format, {
        tool_name: result.name,
        arguments: calls[index]?.arguments ?? "",
        result: result.content,
        is_error: pythonRepr(result.is_error),
      }),
    );
    return scope.emit("summary", {
      source: this.name,
      content: lines.join("\n"),
      type: "ToolCallSummaryMessage",
      tool_calls: calls,
      results,
    });
  }

  saveState(): JsonObject {
    return { type: "AssistantAgentState", version: STATE_VERSION, llm_context: this.context.saveState() };
  }

  loadState(state: unknown, reader: StateReader): void {
    this.context.loadState(reader.parse(stateSchema, state, this.name).llm_context, reader);
  }

  reset(): void {
    this.context.reset();
  }
}

export const assistant = implement(assistantAgent, (config, builder) => new Assistant(config, builder));
