import { setMaxListeners } from "node:events";
import type { Json, JsonObject } from "@/lib/base/json";
import { type FillOptions, fillText, fillValue } from "@/lib/config/templating/fill";
import { isTemplate } from "@/lib/config/templating/liquid";
import type { TemplateValues } from "@/lib/config/templating/values";
import { type ChatMessage, isChatMessage, type Message } from "@/lib/protocol/messages";
import type { Effects } from "./effects";
import { LastMessages, templateValueOf } from "./last-messages";

/** What `abort()` would make by itself each time, with a costly stack trace that nobody reads. */
const ENDED = new DOMException("This operation was aborted", "AbortError");

type Optional = "models_usage" | "metadata";

/** A message before it has an id and a time. */
export type Draft<Full extends Message = Message> = Full extends unknown
  ? Omit<Full, Optional> & Partial<Pick<Full, Optional>>
  : never;

export type MessageOfType<Type extends Message["type"]> = Extract<Message, { type: Type }>;

/** What a run's templates are filled from. */
export interface RunValues {
  /** Only a team that declares inputs has them. */
  inputs?: JsonObject | undefined;
  task?: string | undefined;
  /** When the run was due or began, in ISO form. Without it, the clock is read when a template first asks. */
  time?: string | undefined;
  item?: Json | undefined;
  said?: LastMessages;
}

function timeOnDemand(effects: Effects): TemplateValues["run"] {
  let time: string | undefined;
  return {
    get time(): string {
      time ??= new Date(effects.now("time")).toISOString();
      return time;
    },
  };
}

interface ScopeParts extends Omit<RunValues, "time"> {
  run: TemplateValues["run"];
  said: LastMessages;
  effects: Effects;
  signal: AbortSignal;
  key: string;
  messages: Message[];
  hidden: boolean;
}

/** A place in a run. It gives effects their keys and gathers the messages that make up the result. */
export class Scope {
  private constructor(private readonly parts: ScopeParts) {}

  static root(
    effects: Effects,
    signal: AbortSignal,
    { time, said = new LastMessages(), ...values }: RunValues = {},
  ): Scope {
    const run = time === undefined ? timeOnDemand(effects) : { time };
    return new Scope({ run, said, effects, signal, key: "", messages: [], hidden: false, ...values });
  }

  get effects(): Effects {
    return this.parts.effects;
  }

  get signal(): AbortSignal {
    return this.parts.signal;
  }

  /** Everything emitted here and below, in an order that does not depend on timing. */
  get messages(): Message[] {
    return this.parts.messages;
  }

  get values(): TemplateValues {
    const { inputs = {}, task = "", run, said, item } = this.parts;
    return { inputs, task, run, agents: said.all(), item };
  }

  /** Fills every text in a JSON value. A text that is one placeholder keeps the value's type. An error names `owner`. */
  fill(template: Json, owner: string): Json {
    return fillValue(template, this.values, { owner });
  }

  fillText(template: string, owner: string): string {
    return fillText(template, this.values, { owner });
  }

  /** A team that declares no inputs keeps its braces. */
  fillInstructions(text: string, options: FillOptions): string {
    if (this.parts.inputs && isTemplate(text)) return fillText(text, this.values, options);
    return options.format?.(text) ?? text;
  }

  /** The place of one item of a for-each. It sees what was said before, and no other place sees what is said in it. */
  forItem(item: Json): Scope {
    return new Scope({ ...this.parts, item, said: new LastMessages(this.parts.said) });
  }

  /** A place in which `{{task}}` is this text. */
  withTask(task: string): Scope {
    return new Scope({ ...this.parts, task });
  }

  /** Makes a message the last one of `name`. `emit` does so for the message's own source. */
  noteSaid(name: string, message: ChatMessage): void {
    this.parts.said.set(name, templateValueOf(message));
  }

  key(name: string): string {
    return this.parts.key ? `${this.parts.key}/${name}` : name;
  }

  at(name: string): Scope {
    return new Scope({ ...this.parts, key: this.key(name) });
  }

  /** A place whose messages stay out of the run's result and its chat. */
  hidden(): Scope {
    return new Scope({ ...this.parts, messages: [], hidden: true });
  }

  /** Runs `work` with a list of its own, and returns what it emitted beside its value. */
  async gather<Value>(work: (scope: Scope) => Promise<Value>): Promise<[Value, Message[]]> {
    const messages: Message[] = [];
    try {
      return [await work(new Scope({ ...this.parts, messages })), messages];
    } finally {
      for (const message of messages) this.messages.push(message);
    }
  }

  /** Runs work that may fail without ending the run. Whatever it still has under way is ended with it. */
  async contain<Value>(work: (scope: Scope) => Promise<Value>): Promise<Value> {
    const ended = new AbortController();
    setMaxListeners(0, ended.signal); // one for each call under way
    const abort = (): void => ended.abort(this.signal.reason);
    this.signal.throwIfAborted();
    this.signal.addEventListener("abort", abort);
    try {
      return await work(new Scope({ ...this.parts, signal: ended.signal }));
    } finally {
      this.signal.removeEventListener("abort", abort);
      ended.abort(ENDED);
    }
  }

  /** Runs the branches at once. Their values and messages join in the order given, whichever ends first. */
  async parallel<Value>(branches: ((scope: Scope) => Promise<Value>)[]): Promise<Value[]> {
    const started = branches.map((branch) => {
      const scope = new Scope({ ...this.parts, messages: [], said: new LastMessages(this.parts.said) });
      return { scope, value: branch(scope) };
    });
    const values = await Promise.all(started.map(({ value }) => value));
    for (const message of started.flatMap(({ scope }) => scope.messages)) this.messages.push(message);
    for (const { scope } of started) this.parts.said.join(scope.parts.said);
    return values;
  }

  emit<Type extends Message["type"]>(name: string, draft: Draft & { type: Type }): MessageOfType<Type> {
    const { source, models_usage = null, metadata = {}, ...rest } = draft as Draft;
    const full = { source, models_usage, metadata, ...rest } as MessageOfType<Type>;
    const message = this.effects.emit(this.key(name), full, this.parts.hidden);
    this.messages.push(message);
    if (isChatMessage(message)) this.noteSaid(message.source, message);
    return message;
  }

  /** Streams a piece of the message that will have the id `messageId`. */
  emitChunk(source: string, content: string, messageId: string): void {
    if (this.parts.hidden) return;
    const type = "ModelClientStreamingChunkEvent";
    this.effects.emitChunk({ source, models_usage: null, metadata: {}, content, full_message_id: messageId, type });
  }
}
