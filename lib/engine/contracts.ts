// What each type of component is at run time.

import type { JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type {
  ChatMessage,
  FunctionCall,
  LlmMessage,
  MemoryContent,
  Message,
  ToolSchema,
} from "@/lib/protocol/messages";
import type { ToolResult } from "./effects";
import type { Scope } from "./scope";
import type { StateReader } from "./state";

export interface Stateful {
  /** In AutoGen's `save_state` shape. Later turns do not change what was returned. */
  saveState(): JsonObject;
  loadState(state: unknown, reader: StateReader): void;
  reset(): void;
}

export interface AgentResponse {
  message: ChatMessage;
  /** The events before it that join the team's thread and that stop conditions see. */
  inner: Message[];
}

export interface Agent extends Stateful {
  readonly role: "agent";
  readonly name: string;
  readonly description: string;
  /** Takes one turn. `messages` are those that it has not seen. */
  respond(messages: ChatMessage[], scope: Scope): Promise<AgentResponse>;
}

export interface Team extends Stateful {
  readonly role: "team";
  readonly name: string;
  readonly description: string;
  /**
   * Runs until something stops it, and returns why. The caller has emitted `task`; an empty one resumes.
   * `onTurn` is called, with the number of the next turn, whenever the state is whole and the run goes on.
   */
  run(task: ChatMessage[], scope: Scope, onTurn?: (turn: number) => void): Promise<string>;
}

export type Participant = Agent | Team;

export interface Condition {
  /** It needs no message at all, as a limit of 0 does not. */
  readonly isAlwaysMet?: boolean;
  /** Called as each run starts, after `reset` and before any check. */
  start?(scope: Scope): void;
  /** Sees each batch once, and returns the stop reason when it fires. */
  check(batch: Message[], scope: Scope): string | undefined;
  reset(): void;
}

export interface ModelContext extends Stateful {
  add(message: LlmMessage): void;
  remove(test: (message: LlmMessage) => boolean): void;
  /** Every message, also those that the model is no longer sent. */
  all(): readonly LlmMessage[];
  /** What the model is sent. Calls and results are paired, and it is empty only if there is nothing to send. */
  view(): LlmMessage[];
}

/** A memory as an agent consults it before each turn. */
export interface MemorySource {
  /** The line above what was found, in the system message that the model sees for one turn. */
  readonly heading: string;
  /** What bears on the query. A search goes through the effects of `scope`. */
  find(query: string, scope: Scope): Promise<MemoryContent[]>;
}

export interface ToolInvocation {
  agent: string;
  call: FunctionCall;
  /** Coerced and checked against the tool's schema. An integer beyond 2^53 is a string of its digits. */
  arguments: JsonObject;
  /** If they hold such an integer: their JSON text, in which it is a number. */
  exactArguments?: string | undefined;
  /** Those of the arguments that the team has bound, by their names or paths. */
  bound?: JsonObject | undefined;
  /** The workbench passes on nothing but the result. */
  isSilent?: boolean;
  /** A step makes the call, and no model. */
  isForStep?: boolean;
}

/** The arguments that a tool's `schema` leaves out, and that its `invoke` puts in. */
export interface Binding {
  /** By their names or paths. */
  values(agent: string, scope: Scope): JsonObject;
  /** The call as the tool will get it, or what to tell the model. */
  apply(invocation: ToolInvocation, scope: Scope): ToolInvocation | { problem: string };
}

export interface Tool {
  /** Whose calls it makes, if they are effects. */
  component?: Component;
  readonly schema: ToolSchema;
  /** The label of the tool or workbench that it comes from. */
  readonly origin?: string | undefined;
  /** What it was called before a workbench renamed it. */
  readonly ownName?: string | undefined;
  /** What the first release called it, if that was another name and no listing in a journal says so. */
  readonly formerName?: string | undefined;
  /** Calls to it run one after another, in the order that the model made them. */
  readonly isSequential?: boolean;
  /** Its arguments are only parsed: nothing is coerced, dropped or checked. */
  readonly checksOwnArguments?: boolean | undefined;
  /** Each call waits for the user's approval. */
  readonly asksFirst?: boolean;
  readonly binding?: Binding | undefined;
  invoke(invocation: ToolInvocation, scope: Scope): Promise<ToolResult>;
}

export interface Workbench {
  listTools(scope: Scope): Promise<Tool[]>;
}
