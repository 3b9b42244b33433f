// All of the engine's I/O goes through this interface. Given the same answers from here, a run does the same thing.

import type { Json, JsonObject } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { ForEachEvent } from "@/lib/protocol/for-each";
import type {
  ChunkEvent,
  CreateResult,
  LlmMessage,
  MemoryContent,
  Message,
  ToolFile,
  ToolSchema,
} from "@/lib/protocol/messages";
import type { Answer, Question, RuleDecision, StopDecision, StubSource } from "@/lib/protocol/run-events";

/** A schema here is final: closed and ready for a provider's strict mode. */
export type ResponseFormat = { type: "json_object" } | { type: "json_schema"; name: string; schema: JsonObject };

export type ModelRequest = {
  messages: LlmMessage[];
  tools: ToolSchema[];
  stream: boolean;
  responseFormat?: ResponseFormat;
};

interface Placed {
  /** The place in the run, such as `3:writer/r0/model`. Unique, and the same on every replay. */
  key: string;
  /** Who acts. */
  agent: string;
}

export interface ModelCall extends Placed {
  client: Component;
  /** Names the agent or manager that calls, the same in every run. Its calls never overlap. The journal stores this name. */
  lane: string;
  /** How many calls this lane has made before. */
  position: number;
  request: ModelRequest;
  /** The id of the first message that the reply will become. */
  messageId: string;
  onChunk(text: string): void;
  /** No cache of replies may answer it. */
  skipsCache?: boolean;
}

export interface ToolListing extends Placed {
  /** A tool, a workbench or a code executor. */
  tool: Component;
  /** A step asks. A call's result is then data, and not words for a model: JSON, and whole or else an error. */
  isForStep?: boolean | undefined;
}

export interface ToolCall extends ToolListing {
  callId: string;
  /** As the model knows it. */
  name: string;
  /** As its adapter knows it, if an override may have renamed it. */
  ownName?: string;
  arguments: JsonObject;
  /** Those of the arguments that the team has bound, by their names or paths. */
  bound?: JsonObject | undefined;
  /** For a tool that checks its own arguments: their text. For another: `exactArguments`. */
  writtenArguments?: string | undefined;
  /** For a tool whose state the engine holds: the state before the call. */
  state?: Json;
  /** The result to give in place of making the call. */
  stub?: ToolResult | undefined;
  /** The answer to whether it may be made again after a crash, where nobody is to be asked. */
  mayRepeat?: boolean;
}

/** A tool's failure is a result for the model, not an exception. */
export type ToolResult = {
  content: string;
  isError: boolean;
  /** An error after which a step must not call again, such as a refusal. */
  isFinal?: boolean;
  files?: ToolFile[];
  exitCode?: number;
  stubbed?: StubSource;
  /** Its state after the call. */
  state?: Json;
};

export interface MemoryQuery extends Placed {
  memory: Component;
  query: string;
}

export interface HumanCall extends Placed {
  requestId: string;
  question: Question;
  timeoutSeconds?: number | undefined;
  /** For an approval: whose call it is, if that is an effect. */
  tool?: Component | undefined;
  /** With it, nobody is asked. */
  answer?: Answer | undefined;
}

export interface Pause extends Placed {
  seconds: number;
  /** What the user is told meanwhile. */
  reason: string;
}

/** Every promise here rejects with the signal's reason as soon as it aborts. */
export interface Effects {
  callModel(call: ModelCall, signal: AbortSignal): Promise<CreateResult>;
  listTools(listing: ToolListing, signal: AbortSignal): Promise<ToolSchema[]>;
  callTool(call: ToolCall, signal: AbortSignal): Promise<ToolResult>;
  /** Whether `callTool` would answer from a stub. A tool whose work is no effect, such as an agent, asks first. */
  hasStub?(call: ToolCall): boolean;
  queryMemory(call: MemoryQuery, signal: AbortSignal): Promise<MemoryContent[]>;
  askHuman(call: HumanCall, signal: AbortSignal): Promise<Answer>;
  pause(pause: Pause, signal: AbortSignal): Promise<void>;
  /**
   * Comes before each turn of any team and before each item, whose keys begin with `place`. A turn need not call
   * anything, so this is where a host can pause or end a loop.
   */
  beginTurn(signal: AbortSignal, place: string): Promise<void>;
  /** Milliseconds since the epoch. */
  now(key: string): number;
  /**
   * Whether behaviour that is newer than the first release applies here. It does not while replaying what that release
   * recorded beside `key`. Ask only when the two behaviours differ.
   */
  isRevised(key: string): boolean;
  /** The UUID of whatever is made at this place. */
  idAt(key: string): string;
  noteStop(key: string, decision: StopDecision): void;
  noteDecision(key: string, decision: RuleDecision): void;
  /** Publishes a for-each's progress. An item's end settles once its tools' processes have been closed. */
  noteForEach(key: string, event: ForEachEvent, signal: AbortSignal): Promise<void>;
  /** What was noted at this key before a resume or a fork. An item that has ended is not replayed. */
  recallForEach(key: string): ForEachEvent | undefined;
  /**
   * Publishes a message and returns it with its id and time. A `hidden` one is no part of the run's result. A fork may
   * have edited it, so the caller goes on with what is returned.
   */
  emit<Emitted extends Message>(key: string, message: Emitted, hidden: boolean): Emitted;
  emitChunk(chunk: Omit<ChunkEvent, "id" | "created_at">): void;
}
