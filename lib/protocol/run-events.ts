// What a run tells its clients, beside AutoGen's own messages. One union serves storage, SSE and the timeline.
import { z } from "zod";
import type { Failure } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import type { ForEachEvent } from "./for-each";
import type { ChunkEvent, Message, TokenDetails, ToolFile, Usage } from "./messages";

export type EndStatus = "completed" | "failed" | "stopped";
export type RunStatus = "queued" | "running" | "waiting" | EndStatus;

/** `arguments` are all that the tool gets. `bound` repeats those that the team set, by their names or paths. */
export type ToolIntent = { name: string; call_id: string; arguments: JsonObject; bound?: JsonObject };

/** Where the result of a call that was not made came from. */
export type StubSource = "stub" | "recorded" | "placeholder";

export type Question =
  | { kind: "question" }
  | { kind: "approval"; tool: ToolIntent }
  /** A client-side tool was called, and the caller supplies its result. */
  | { kind: "result"; tool: ToolIntent }
  /** A call was under way when the server died, and repeating it may not be safe. */
  | { kind: "repeat"; tool: ToolIntent };

export type InputRequest = Question & { requestId: string; agent: string; deadline?: string };

/** `content` is the reply to a question, a tool's result, or the reason for a refusal. */
export type Answer = { content?: string; approve?: boolean; timedOut?: boolean; stubbed?: StubSource };

/** An answer as a client sends it, which `assertAnswers` then checks. `requestId` may be left out when only one request is pending. */
export const inputSchema = z.object({
  requestId: z.string().optional(),
  content: z.string().optional(),
  approve: z.boolean().optional(),
});

export type Input = z.output<typeof inputSchema>;

/** Why a team ended. A `manager` has a rule of its own: a graph is complete, a lead is satisfied, a swarm hands over. */
export type StopDecision = {
  team: string;
  /** Where the team ran, such as `2:reviewers`. Empty for the outermost one. */
  place: string;
  cause: "condition" | "turn_limit" | "manager";
  reason: string;
  /** What `reason`, which is AutoGen's, leaves out: the edges that did not match, when that ended a graph. */
  detail?: string;
};

/** One edge, or one entry of a selector's `speakers`, as a decision tried it. */
export type TriedRule = {
  /** Its place among the edges of its step, or in the list. */
  index: number;
  /** In words, such as `if verdict is “approve”` or `otherwise`. */
  rule: string;
  /** Whom it leads to. */
  next: string[];
  matched: boolean;
  /** What it looked at: a field, the text, a count or a function. `value` is shortened JSON, and absent for a missing field. */
  values: { subject: string; value?: string }[];
};

/** What a team's rules made of a message. */
export type RuleDecision = {
  team: string;
  /** Where the team ran, as in a `StopDecision`. */
  place: string;
  kind: "edge" | "speaker";
  /** Whose message it was, or `user` for the task. */
  after: string;
  tried: TriedRule[];
  /** The steps that the matching edges lead to, or the candidates to speak. Empty if no rule matched. */
  next: string[];
};

/** What ended a reply before its model had finished: the token limit, or the provider's content filter. */
export type CutReason = "length" | "content_filter";

/** A model call is about to be tried again, for the `number`th time out of at most `of`. */
export type Retry = { number: number; of: number; delay_ms: number };

/** The run whose first events this one has taken over. It may have been deleted since. */
export interface RunOrigin {
  /** A `copy` is an earlier run of the session that was forked. */
  kind: "fork" | "retry" | "copy";
  runId: string;
  sessionId: string;
  /** The last event that the two have in common. */
  eventId: number;
  /** Events up to this id were taken over, and cost this run nothing. */
  inheritedUntil: number;
  isEdited?: boolean;
  hasNewTeam?: boolean;
}

/**
 * `call` pairs a start with its end. A start without an end was cut off by a crash or a stop. `item` is the place of the
 * for-each's item in which it happened.
 */
export type TraceEvent = { at: string; item?: string } & (
  | ForEachEvent
  | { type: "ModelCallStarted"; call: string; agent: string; model: string; message_id: string }
  /** `cost` is in US dollars, and absent when the model's price is unknown. */
  | {
      type: "ModelCallFinished";
      call: string;
      usage?: Usage;
      token_details?: TokenDetails | undefined;
      cost?: number | undefined;
      /** The provider did not count some of `usage`, so it and `cost` are estimates. */
      estimated?: true | undefined;
      /** The call was stopped before its reply had come. */
      cut_off?: true;
      first_chunk_ms?: number | undefined;
      /** Only for a reply that was cut short. */
      finish_reason?: CutReason | undefined;
      error?: Failure;
    }
  | { type: "ToolCallStarted"; call: string; agent: string; tool: ToolIntent }
  | {
      type: "ToolCallFinished";
      call: string;
      content: string;
      is_error: boolean;
      files?: ToolFile[];
      exit_code?: number;
      /** The run is protected, and the tool was not called. */
      stubbed?: StubSource;
    }
  /** A search of one memory. What it found follows in a MemoryQueryEvent. */
  | { type: "MemoryQueried"; agent: string; memory: string; query: string; found: number; duration_ms: number }
  | { type: "InputRequested"; request: InputRequest }
  | { type: "InputAnswered"; requestId: string; answer: Answer }
  /** A message of an agent or a team that is called as a tool, or that works on an item. It is not part of the conversation. */
  | { type: "InnerMessage"; message: Message }
  /**
   * `call` names the model call that it is about. One with `held` is live only, like a chunk: it says that the run stands
   * still until its database can be used, or that it no longer does.
   */
  | {
      type: "Notice";
      agent?: string | undefined;
      text: string;
      call?: string;
      retry?: Retry | undefined;
      held?: boolean;
    }
  | ({ type: "StopDecided" } & StopDecision)
  | ({ type: "RuleDecided" } & RuleDecision)
  /** `state_saved` is false when the run ended with nothing for the session to remember. */
  | { type: "RunFinished"; status: EndStatus; stop_reason: string | null; error: Failure | null; state_saved: boolean }
);

export type StoredEvent = Message | TraceEvent;
export type RunEvent = StoredEvent | ChunkEvent;

/** A stored event with its SSE id. */
export interface NumberedEvent {
  seq: number;
  event: StoredEvent;
}

export function isMessage(event: StoredEvent): event is Message {
  return "source" in event;
}

/** A call that a crash cut off is made again as `call#1`. This gives the name that its attempts share. */
export function withoutAttempt(call: string): string {
  return call.replace(/#\d+$/, "");
}

/** Whether this key is of something that an agent or a team does as another agent's tool. */
export function isWithinToolCall(key: string): boolean {
  return /\/c\d+\//.test(key);
}

export function hasEnded(status: RunStatus): status is EndStatus {
  return status === "completed" || status === "failed" || status === "stopped";
}

/** Why the outermost team ended, where its stop reason does not say all. */
export function stopDetailOf(events: StoredEvent[]): string | undefined {
  const decision = events.findLast((event) => event.type === "StopDecided");
  return decision?.place === "" ? decision.detail : undefined;
}
