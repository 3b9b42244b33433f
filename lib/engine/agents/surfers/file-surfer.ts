import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { ConfigOf } from "@/lib/config/kind";
import type { fileSurfer } from "@/lib/config/kinds/agents/surfers";
import type { ChatMessage, FunctionCall, LlmMessage } from "@/lib/protocol/messages";
import type { Builder } from "../../builder";
import type { Agent, AgentResponse } from "../../contracts";
import { type Model, REPLY } from "../../model";
import type { Scope } from "../../scope";
import type { StateReader } from "../../state";
import { argumentsOf, reasonToReport, Steps, toolSchema } from "./steps";
import { conversationAround, heard, historySchema, roomOf, said } from "./surfer-history";
import { memoryInState, stateOf } from "./surfer-state";
import { type FileView, filePlaceSchema, fileViewSchema } from "./views";

const TOOLS = [
  toolSchema("open_path", "Opens a file as text, or lists a folder.", {
    path: { type: "string", description: "A path, from the open folder or from the top one, which is “.”." },
  }),
  toolSchema("page_down", "Shows the next page of what is open.", {}),
  toolSchema("page_up", "Shows the page before.", {}),
  toolSchema("find_next", "Shows the next page that matches the last search.", {}),
  toolSchema("find_on_page_ctrl_f", "Shows the first page, from this one on, that has these words.", {
    search_string: { type: "string", description: "The words to find. * stands for anything." },
  }),
];

const RULE = "=".repeat(23);

const memorySchema = z.object({ history: historySchema, place: filePlaceSchema.default({ path: ".", page: 1 }) });
const stateSchema = memoryInState(memorySchema);

function describeView({ place, title, pages, text }: FileView, notes: string[]): string {
  const position = `Viewport position: Showing page ${place.page} of ${pages}.`;
  return [`Path: ${place.path}`, `Title: ${title}`, position, ...notes, RULE, text].join("\n");
}

/** Each turn its model makes any number of moves in a file viewer, and it reports what the viewer then shows. */
export class FileSurfer implements Agent {
  readonly role = "agent";
  readonly name: string;
  readonly description: string;
  private readonly model: Model;
  private readonly steps: Steps<typeof fileViewSchema>;
  private readonly room: number;
  private memory = memorySchema.parse({});

  constructor(config: ConfigOf<typeof fileSurfer>, builder: Builder, component: Component) {
    this.name = config.name;
    this.description = config.description ?? "";
    this.model = builder.model(config.model_client, config.name);
    this.steps = new Steps({ agent: config.name, component, view: fileViewSchema });
    this.room = roomOf(config.model_client);
  }

  async respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse> {
    this.memory.history.push(...messages.map(heard));
    const content = await this.surf(scope).catch((error) => `File surfing error:\n\n${reasonToReport(error)}`);
    const message = scope.emit(REPLY, { source: this.name, content, type: "TextMessage" });
    this.memory.history.push(said(message.content, this.name));
    return { message, inner: [] };
  }

  private async surf(scope: Scope): Promise<string> {
    const { history, place } = this.memory;
    const situation: LlmMessage = {
      content: `You have a file viewer, which is at page ${place.page} of '${place.path}'. Open '.' to list the top folder.`,
      source: "user",
      type: "UserMessage",
    };
    const messages = conversationAround(situation, history, this.room);
    const { content } = await this.model.complete({ messages, tools: TOOLS, stream: false }, scope);
    return typeof content === "string" ? content : this.move(content, scope);
  }

  private async move(calls: FunctionCall[], scope: Scope): Promise<string> {
    const notes = new Set<string>();
    let report = "";
    for (const [index, call] of calls.entries()) {
      const args = { ...argumentsOf(call, TOOLS), place: this.memory.place };
      const { view } = await this.steps.take({ name: call.name, arguments: args }, scope.at(`move${index}`));
      this.memory.place = view.place;
      for (const note of view.notes) notes.add(note);
      report = describeView(view, [...notes]);
    }
    return report;
  }

  saveState(): JsonObject {
    return stateOf(this.memory);
  }

  loadState(state: unknown, reader: StateReader): void {
    this.memory = reader.parse(stateSchema, state, this.name);
  }

  /** As in AutoGen, the viewer stays where it is. */
  reset(): void {
    this.memory.history = [];
  }
}
