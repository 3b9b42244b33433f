import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { pythonJson } from "@/lib/base/python-text";
import type { Component } from "@/lib/config/component";
import type { ConfigOf } from "@/lib/config/kind";
import type { webSurfer } from "@/lib/config/kinds/agents/surfers";
import { contextWindowOf, pinnedWindowOf } from "@/lib/config/kinds/models/model-info";
import type { ChatMessage, FunctionCall, Image, LlmMessage, Message, ToolSchema, Usage } from "@/lib/protocol/messages";
import type { Builder } from "../../builder";
import type { Agent, AgentResponse } from "../../contracts";
import { flattenParts } from "../../message-text";
import { type Model, REPLY } from "../../model";
import type { Scope } from "../../scope";
import type { StateReader } from "../../state";
import { argumentsOf, reasonToReport, type Step, StepError, Steps, StubbedStep } from "./steps";
import { conversationAround, heard, historySchema, roomOf, said } from "./surfer-history";
import { memoryInState, stateOf } from "./surfer-state";
import { LOOK, type PageView, pageViewSchema, READ_PAGE } from "./views";
import { actionPrompt, READER_INSTRUCTIONS, readingPrompt, stepReport } from "./web-prompts";
import { describeAction, toolsFor, WEB_TOOLS } from "./web-tools";

/** AutoGen sends the history only to these. We also send it to the others in its table that have a large window. */
const FAMILIES_WITH_HISTORY = ["gpt-4o", "o1", "o3", "gpt-4", "gpt-35"];
const LARGE_WINDOW = 100_000;
/** Any other model gets its history, unless its window has room for little more than one page. */
const SMALL_WINDOW = 16_000;

const memorySchema = z.object({
  history: historySchema,
  /** Where a browser that was closed goes back to. Without it, the next step begins at the start page. */
  last_page: z.string().optional(),
  /** What was last reported, so that it is not said again. */
  metadata: z.string().optional(),
});
const stateSchema = memoryInState(memorySchema);

/** What the surfer has collected so far in this turn. */
interface Turn {
  scope: Scope;
  inner: Message[];
  usage: Usage;
}

/** Each turn it looks at the page, has its model choose one action, takes that, and reports. */
export class WebSurfer implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly model: Model;
  private readonly steps: Steps<typeof pageViewSchema>;
  private readonly room: { page: number; history: number };
  private memory: z.output<typeof memorySchema> = { history: [] };

  constructor(config: ConfigOf<typeof webSurfer>, builder: Builder, component: Component) {
    const { name, description = "", model_client } = config;
    this.name = name;
    this.description = description;
    this.model = builder.model(model_client, name);
    this.steps = new Steps({ agent: name, component, view: pageViewSchema });
    const enough = pinnedWindowOf(model_client) ? SMALL_WINDOW : LARGE_WINDOW;
    const takesHistory =
      FAMILIES_WITH_HISTORY.includes(this.model.info.family) || (contextWindowOf(model_client) ?? 0) >= enough;
    this.room = { page: roomOf(model_client), history: takesHistory ? roomOf(model_client) : 0 };
  }

  async respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    const source = this.name;
    this.memory.history.push(...messages.map(heard));
    const turn: Turn = { scope, inner: [], usage: { prompt_tokens: 0, completion_tokens: 0 } };
    const content = await this.surf(turn).catch((error) =>
      error instanceof StubbedStep ? error.message : `Web surfing error:\n\n${reasonToReport(error)}`,
    );
    const fields = { source, models_usage: turn.usage };
    const message =
      typeof content === "string"
        ? scope.emit(REPLY, { ...fields, content, type: "TextMessage" })
        : scope.emit(REPLY, { ...fields, content, type: "MultiModalMessage" });
    this.memory.history.push(said(flattenParts([message.content].flat()), source));
    return { message, inner: turn.inner };
  }

  private async surf(turn: Turn): Promise<string | (string | Image)[]> {
    const { view, picture } = await this.take({ name: LOOK, arguments: {}, isPassive: true }, turn.scope.at("look"));
    const tools = toolsFor(view);
    const page = this.showing(actionPrompt(view, tools, this.model.info.vision), picture);
    const reply = await this.ask(conversationAround(page, this.memory.history, this.room.history), tools, turn);
    if (typeof reply !== "string") return this.act(reply, view, turn);
    this.announce(reply, turn);
    return reply;
  }

  private async act(call: FunctionCall, before: PageView, turn: Turn): Promise<string | (string | Image)[]> {
    const { name } = call;
    const args = argumentsOf(call, WEB_TOOLS);
    this.announce(`${name}( ${pythonJson(args)} )`, turn);
    if (name === "summarize_page") return this.read(undefined, turn);
    if (name === "answer_question") return this.read(String(args.question), turn);

    const id = args.target_id ?? args.input_field_id;
    const target = before.targets.find((listed) => listed.id === id);
    if (id !== undefined && !target)
      throw new StepError(`The page has no target with the id ${id}; choose one from the list.`);
    // A browser that has restarted since the list was made finds the target again by these.
    const aim: JsonObject = target ? { target: { id: target.id, name: target.name, role: target.role } } : {};
    const { view, picture } = await this.take({ name, arguments: { ...args, ...aim } }, turn.scope.at("action"));
    const report = stepReport(describeAction(name, args, target?.name), view, view.metadata !== this.memory.metadata);
    this.memory.metadata = view.metadata;
    return [report, ...picture];
  }

  private async read(question: string | undefined, turn: Turn): Promise<string> {
    const scope = turn.scope.at("read");
    const { view, picture } = await this.take({ name: READ_PAGE, arguments: {}, isPassive: true }, scope);
    if (!view.text.trim() && !this.model.info.vision) return "Nothing to summarize.";
    const page = this.showing(readingPrompt(view, question, this.room.page), picture);
    const reply = await this.ask([{ content: READER_INSTRUCTIONS, type: "SystemMessage" }, page], [], {
      ...turn,
      scope,
    });
    if (typeof reply === "string") return reply;
    throw new StepError("The model called a tool when it was asked to read the page; ask again.");
  }

  /** The model's words, or the first of its calls. */
  private async ask(
    messages: LlmMessage[],
    tools: ToolSchema[],
    { scope, usage }: Turn,
  ): Promise<string | FunctionCall> {
    const reply = await this.model.complete({ messages, tools, stream: false }, scope);
    usage.prompt_tokens += reply.usage.prompt_tokens;
    usage.completion_tokens += reply.usage.completion_tokens;
    return typeof reply.content === "string" ? reply.content : (reply.content[0] ?? "");
  }

  private async take(step: Step, scope: Scope): Promise<{ view: PageView; picture: Image[] }> {
    const { last_page } = this.memory;
    const outcome = await this.steps.take(
      { ...step, arguments: { ...step.arguments, ...(last_page && { last_page }) } },
      scope,
    );
    this.memory.last_page = outcome.view.url;
    return outcome;
  }

  private showing(text: string, picture: Image[]): LlmMessage {
    return { content: this.model.info.vision ? [text, ...picture] : text, source: this.name, type: "UserMessage" };
  }

  /** As in AutoGen, this message joins the team's thread and counts towards its limits, but is not streamed. */
  private announce(content: string, { scope, inner }: Turn): void {
    inner.push(scope.hidden().emit("choice", { source: this.name, content, type: "TextMessage" }));
  }

  saveState(): JsonObject {
    return stateOf(this.memory);
  }

  loadState(state: unknown, reader: StateReader): void {
    this.memory = reader.parse(stateSchema, state, this.name);
  }

  reset(): void {
    this.memory = { history: [] };
  }
}
