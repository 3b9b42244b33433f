import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { type Component, extensionOf } from "@/lib/config/component";
import type { ConfigOf } from "@/lib/config/kind";
import { type CodeBlock, codeRunnerAgent, NO_CODE } from "@/lib/config/kinds/agents/code-execution";
import type { ChatMessage, LlmMessage, ResultImage, Usage } from "@/lib/protocol/messages";
import { type Builder, implement } from "../builder";
import { History } from "../context/history";
import type { Agent, AgentResponse, ModelContext, Workbench } from "../contracts";
import { toModelMessages } from "../message-text";
import { type Model, OPENING, REPLY } from "../model";
import type { MessageOfType, Scope } from "../scope";
import { STATE_VERSION, type StateReader } from "../state";
import { withApproval } from "../tools/approval";
import { executorIn } from "../tools/code-tool";
import { imagesIn } from "../tools/result-images";
import { mapTools } from "../tools/workbench";
import { isUnfinished } from "../unfinished";
import { blocksToRun, describeOutcome } from "./code-blocks";
import { emitThought, placeOf } from "./thoughts";

type Config = ConfigOf<typeof codeRunnerAgent>;

interface Execution {
  exitCode: number;
  /** The fields of a message that reports it. */
  report: { content: string; teamwright?: { images: ResultImage[] } };
}

interface Reply {
  content: string;
  usage: Usage;
  teamwright: JsonObject | undefined;
  /** Its ThoughtEvent, if it had one. */
  thoughts: MessageOfType<"ThoughtEvent">[];
  /** Where the message made from it is emitted. */
  place: string;
}

/** Each is kept in the history of everyone who hears it. */
const MOST_IMAGES = 4;

const stateSchema = z.object({ teamwright: z.object({ llm_context: jsonObjectSchema }).optional() });

class CodeRunner implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly executor: Workbench;
  private readonly model: Model | undefined;
  private readonly context: ModelContext;

  constructor(
    private readonly config: Config,
    builder: Builder,
    component: Component,
  ) {
    this.name = config.name;
    this.description = config.description ?? "";
    this.executor = mapTools(builder.tools(config.code_executor), (tool) => withApproval(tool, extensionOf(component)));
    this.model = config.model_client && builder.model(config.model_client, config.name);
    this.context = config.model_context ? builder.context(config.model_context) : new History();
  }

  respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    return this.model ? this.writeAndRun(this.model, messages, scope) : this.runReceivedCode(messages, scope);
  }

  private async runReceivedCode(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    const { sources, supported_languages } = this.config;
    const texts = messages
      .filter((message) => !isUnfinished(message) && (sources?.includes(message.source) ?? true))
      .flatMap((message) => (message.type === "TextMessage" ? message.content : []));
    const blocks = blocksToRun(texts, supported_languages, scope);
    const report = blocks.length ? (await this.execute(blocks, scope)).report : { content: NO_CODE };
    return { message: scope.emit(REPLY, { source: this.name, ...report, type: "TextMessage" }), inner: [] };
  }

  /** As in AutoGen, the code events are streamed but are no part of the batch, and only the last reply has a usage. */
  private async writeAndRun(model: Model, messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    const source = this.name;
    for (const message of messages.flatMap(toModelMessages)) this.context.add(message);
    const first = await this.ask(model, scope);
    const { content, place, thoughts } = first;
    const code_blocks = blocksToRun([content], this.config.supported_languages, scope);
    if (!code_blocks.length) {
      return { message: this.remember(first, scope.emit(place, { source, content, type: "TextMessage" })), inner: [] };
    }

    const written = scope.emit(place, { source, retry_attempt: 0, content, code_blocks, type: "CodeGenerationEvent" });
    const blocks = blocksToRun(
      [this.remember(first, written).content],
      this.config.supported_languages,
      scope,
      "published-fences",
    );
    const { exitCode, report } = await this.execute(blocks, scope);
    const result = { exit_code: exitCode, output: report.content };
    const { output } = scope.emit("result", { source, retry_attempt: 0, result, type: "CodeExecutionEvent" }).result;
    this.context.add({ ...report, content: output, source, type: "UserMessage" });

    const reflection = scope.at("reflection");
    const last = await this.ask(model, reflection);
    const answer = { source, models_usage: last.usage, content: last.content, type: "TextMessage" } as const;
    return {
      message: this.remember(last, reflection.emit(last.place, answer)),
      inner: [...thoughts, ...last.thoughts],
    };
  }

  /** Keeps the reply as it was published. The provider's own fields would bring back what an edit replaced. */
  private remember<Published extends { content: string }>(reply: Reply, published: Published): Published {
    const { content } = published;
    const thought = reply.thoughts[0]?.content ?? null;
    const teamwright = content === reply.content && reply.teamwright;
    this.context.add({
      content,
      thought,
      source: this.name,
      type: "AssistantMessage",
      ...(teamwright && { teamwright }),
    });
    return published;
  }

  private async ask(model: Model, scope: Scope): Promise<Reply> {
    const { name: source, system_message, model_client_stream: stream } = this.config;
    const instructions: LlmMessage[] =
      system_message === undefined
        ? []
        : [{ content: scope.fillInstructions(system_message, { owner: source }), type: "SystemMessage" }];
    const messages = [...instructions, ...this.context.view()];
    const reply = await model.complete({ messages: messages.length ? messages : [OPENING], tools: [], stream }, scope);
    const { thought = null, usage, teamwright } = reply;
    // A model that calls a tool, though it was offered none, has said at most what came with the call.
    const content = typeof reply.content === "string" ? reply.content : thought || "No response.";
    const shown = emitThought(reply, source, scope);
    return { content, usage, teamwright, thoughts: shown ? [shown] : [], place: placeOf(reply) };
  }

  private async execute(blocks: CodeBlock[], turn: Scope): Promise<Execution> {
    const scope = turn.at("code");
    const tool = await executorIn(this.executor, scope);
    const args = { blocks };
    const call = { id: scope.effects.idAt(scope.key("call")), name: tool.schema.name, arguments: JSON.stringify(args) };
    const { content, exitCode, files = [] } = await tool.invoke({ agent: this.name, call, arguments: args }, scope);
    // Without an exit code nothing ran, and the text says why.
    if (exitCode === undefined) return { exitCode: 1, report: { content } };
    const images = imagesIn(files).slice(0, MOST_IMAGES);
    const report = {
      content: describeOutcome(content, exitCode),
      ...(images.length > 0 && { teamwright: { images } }),
    };
    return { exitCode, report };
  }

  saveState(): JsonObject {
    const history = this.model && { teamwright: { llm_context: this.context.saveState() } };
    return { type: "BaseState", version: STATE_VERSION, ...history };
  }

  loadState(state: unknown, reader: StateReader): void {
    const { teamwright } = reader.parse(stateSchema, state, this.name);
    if (teamwright) this.context.loadState(teamwright.llm_context, reader);
  }

  /** As in AutoGen, its history outlasts a reset. */
  reset(): void {}
}

export const codeRunner = implement(
  codeRunnerAgent,
  (config, builder, component) => new CodeRunner(config, builder, component),
);
