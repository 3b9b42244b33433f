import { z } from "zod";
import { type JsonObject, sameJson } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { pythonFormat } from "@/lib/base/python-format";
import { pythonRepr } from "@/lib/base/python-text";
import type { ConfigOf } from "@/lib/config/kind";
import { assistantAgent, coderAgent } from "@/lib/config/kinds/agents/agents";
import { completeHandoff, type Handoff } from "@/lib/config/kinds/agents/handoffs";
import { structuredOutput } from "@/lib/config/kinds/agents/output-formats";
import { configOf } from "@/lib/config/resolve";
import type { ChatMessage, CreateResult, FunctionCall, LlmMessage, Usage } from "@/lib/protocol/messages";
import { roundedContent, structuredJson } from "@/lib/protocol/structured-content";
import { type Builder, implement } from "../builder";
import { History } from "../context/history";
import type { Agent, AgentResponse, MemorySource, ModelContext, Tool, Workbench } from "../contracts";
import { memoriesOf } from "../memory/memories-of";
import type { Speakers } from "../memory/query";
import { withMemories } from "../memory/with-memories";
import { toModelMessages } from "../message-text";
import { type Model, OPENING } from "../model";
import type { Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { boundIn } from "../tools/bindings";
import { asRecorded, withDistinctNames } from "../tools/names";
import { imagesIn } from "../tools/result-images";
import { runToolCalls } from "../tools/run-tool-calls";
import { joined } from "../tools/workbench";
import { type Delegates, loadDelegates, saveDelegates } from "./delegate-state";
import { handoffIn, handoffTool, type ToolRound } from "./handoffs";
import { StructuredReply } from "./structured-reply";
import { placeOf, showThoughts } from "./thoughts";

type Config = ConfigOf<typeof assistantAgent>;

const stateSchema = z.object({
  llm_context: z.unknown().default({ messages: [] }),
  teamwright: z.object({ tools: jsonObjectSchema.optional() }).optional(),
});

class Assistant implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly model: Model;
  private readonly context: ModelContext;
  private readonly memories: MemorySource[];
  private readonly speakers: Speakers;
  private readonly workbench: Workbench;
  private readonly handoffs: Handoff[];
  private readonly output: StructuredReply | undefined;
  private readonly delegates: Delegates;

  constructor(
    private readonly config: Config,
    builder: Builder,
  ) {
    this.name = config.name;
    this.description = config.description;
    this.model = builder.model(config.model_client, config.name);
    this.context = config.model_context ? builder.context(config.model_context) : new History();
    this.memories = memoriesOf(config).map((memory) => builder.memory(memory));
    this.speakers = builder.speakers;
    this.handoffs = config.handoffs.map(completeHandoff);
    const format = config.structured_message_factory;
    this.output = format && new StructuredReply(configOf(structuredOutput, format), this.model.info);
    this.workbench = joined([...config.tools, ...config.workbench].map((source) => builder.tools(source)));
    this.delegates = builder.delegates;
  }

  async respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    for (const message of messages.flatMap(toModelMessages)) this.context.add(message);
    const { name: agent, memories, context, speakers } = this;
    const [message, emitted] = await scope.gather((turn) =>
      withMemories({ agent, memories, context, speakers, heard: messages.at(-1) }, turn, () => this.takeTurn(turn)),
    );
    return { message, inner: emitted.filter((item) => item !== message) };
  }

  private async takeTurn(turn: Scope): Promise<ChatMessage> {
    const tools = await this.listTools(turn);
    for (let index = 0; ; index++) {
      const scope = turn.at(`r${index}`);
      const reply = showThoughts(await this.ask(tools, scope), this.name, scope);
      const { content } = reply;
      if (typeof content === "string") return this.answer({ ...reply, content }, scope, this.output?.formatString);
      const round = await this.callTools({ ...reply, content }, tools, scope);
      const handoff = handoffIn(round, this.handoffs, this.name);
      if (handoff) {
        const said = scope.emit("handoff", { source: this.name, ...handoff, type: "HandoffMessage" });
        return this.adoptEdit(said, handoff.content);
      }
      if (index + 1 < this.config.max_tool_iterations) continue;
      return this.config.reflect_on_tool_use
        ? this.reflect(round, turn.at("reflection"))
        : this.summarise(round, scope);
    }
  }

  private async listTools(turn: Scope): Promise<Tool[]> {
    const listed = await this.workbench.listTools(turn);
    return withDistinctNames(asRecorded(listed, turn), this.handoffs.map(handoffTool));
  }

  private ask(tools: Tool[], scope: Scope): Promise<CreateResult> {
    const { system_message: own } = this.config;
    const instructions = [own && scope.fillInstructions(own, { owner: this.name }), this.output?.instruction].filter(
      (text) => text !== undefined,
    );
    const messages = [
      ...instructions.map((content): LlmMessage => ({ content, type: "SystemMessage" })),
      ...this.context.view(),
    ];
    const responseFormat = this.output?.responseFormat;
    const request = {
      messages: messages.length ? messages : [OPENING],
      tools: tools.map((tool) => tool.schema),
      stream: this.config.model_client_stream,
      ...(responseFormat && { responseFormat }),
    };
    return this.model.complete(request, scope);
  }

  /** `content` is the reply as it was published. The provider's own fields would bring back what an edit replaced. */
  private remember(reply: CreateResult, content: CreateResult["content"]): void {
    const teamwright = sameJson(content, reply.content) && reply.teamwright;
    this.context.add({
      content,
      thought: reply.thought ?? null,
      source: this.name,
      type: "AssistantMessage",
      ...(teamwright && { teamwright }),
    });
  }

  /** A message made from tool results is not in the agent's own history, unless it was edited to say something else. */
  private adoptEdit(message: ChatMessage & { content: string }, drafted: string): ChatMessage {
    const { content } = message;
    if (content !== drafted) this.context.add({ content, thought: null, source: this.name, type: "AssistantMessage" });
    return message;
  }

  private answer(reply: CreateResult & { content: string }, scope: Scope, formatString?: string | null): ChatMessage {
    const head = { source: this.name, models_usage: reply.usage };
    if (!this.output) {
      const said = scope.emit(placeOf(reply), { ...head, content: reply.content, type: "TextMessage" });
      this.remember(reply, typeof said.content === "string" ? said.content : reply.content);
      return said;
    }
    const read = this.output.read(reply.content, this.name);
    const said = scope.emit(placeOf(reply), {
      ...head,
      ...read,
      format_string: formatString ?? null,
      type: this.output.type,
    });
    const isUnedited = [read, roundedContent(read)].some(({ content }) => sameJson(said.content, content));
    this.remember(reply, isUnedited ? reply.content : structuredJson(said));
    return said;
  }

  private async callTools(
    reply: CreateResult & { content: FunctionCall[] },
    tools: Tool[],
    scope: Scope,
  ): Promise<ToolRound> {
    const { content, usage: models_usage, thought = null } = reply;
    const source = this.name;
    const request = { source, models_usage, content, ...boundIn(content, tools, source, scope) };
    const calls = scope.emit(placeOf(reply), { ...request, type: "ToolCallRequestEvent" }).content;
    this.remember(reply, calls);
    const { results: returned, files } = await runToolCalls({ agent: source, calls, tools }, scope);
    const results = scope.emit("results", { source, content: returned, type: "ToolCallExecutionEvent" }).content;
    const images = this.model.info.vision ? imagesIn(files) : [];
    this.context.add({
      content: results,
      type: "FunctionExecutionResultMessage",
      ...(images.length > 0 && { teamwright: { images } }),
    });
    return { calls, results, thought };
  }

  /** A model that asks for more tools, though it was offered none, gets no more: the results stand as the reply. */
  private async reflect(round: ToolRound, scope: Scope): Promise<ChatMessage> {
    const reply = await this.ask([], scope);
    if (typeof reply.content !== "string") return this.summarise(round, scope, reply.usage);
    // AutoGen gives a structured reflection no format string.
    return this.answer({ ...showThoughts(reply, this.name, scope), content: reply.content }, scope);
  }

  private summarise({ calls, results }: ToolRound, scope: Scope, models_usage: Usage | null = null): ChatMessage {
    const lines = results.map((result, index) =>
      pythonFormat(this.config.tool_call_summary_format, {
        tool_name: result.name,
        arguments: calls[index]?.arguments ?? "",
        result: result.content,
        is_error: pythonRepr(result.is_error),
      }),
    );
    const content = lines.join("\n");
    const head = { source: this.name, models_usage, content };
    const said = scope.emit("summary", { ...head, type: "ToolCallSummaryMessage", tool_calls: calls, results });
    return this.adoptEdit(said, content);
  }

  saveState(): JsonObject {
    return {
      type: "AssistantAgentState",
      version: STATE_VERSION,
      llm_context: this.context.saveState(),
      ...saveDelegates(this.delegates),
    };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { llm_context } = reader.parse(stateSchema, state, this.name);
    this.context.loadState(llm_context, reader);
    loadDelegates(this.delegates, state, reader);
  }

  reset(): void {
    this.context.reset();
  }
}

export const assistant = implement(assistantAgent, (config, builder) => new Assistant(config, builder));

export const coder = implement(
  coderAgent,
  (config, builder) => new Assistant(assistantAgent.schema.parse(config), builder),
);
