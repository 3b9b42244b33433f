// What the timeline shows of an event: one step for each call, wait and decision.
import type { JsonObject } from "@/lib/base/json";
import type { MemoryContent, TokenDetails, Usage } from "@/lib/protocol/messages";
import { describeValues } from "@/lib/protocol/rule-decision";
import type { InputRequest, RuleDecision, StoredEvent, StubSource } from "@/lib/protocol/run-events";

export type StepKind =
  | "Model"
  | "Tool"
  | "Memory"
  | "Handoff"
  | "For each"
  | "Item"
  | "Question"
  | "Approval"
  | "Rule"
  | "Retry"
  | "Stop"
  | "Note"
  | "Done"
  | "Stopped"
  | "Failed";

export interface Step {
  id: string;
  runId: string;
  /** The number of the event that began it. */
  seq: number;
  /** Shared with the item in the chat that the step made. */
  link: string;
  kind: StepKind;
  /** The agent in whose row the chart draws it. A step that waits for a person belongs to `user`. */
  agent?: string | undefined;
  summary: string;
  start: number;
  /** Absent while the step goes on. */
  end?: number | undefined;
  /** The step takes time; the others are instants. */
  isSpan?: boolean;
  /** Those of a tool's `values` that the team set. */
  bound?: JsonObject | undefined;
  /** For a for-each or an item: its place. The steps in it have that as `within`. */
  holds?: string;
  within?: string | undefined;
  problem?: string | undefined;
  /** A stop or a crash came before its end. */
  wasCutOff?: boolean;
  /** It was found cut off when the run went on, so `end` is later than its real end. */
  isEndUnknown?: boolean;
  /** For a model call: the name by which its request is fetched. */
  call?: string;
  usage?: Usage | undefined;
  tokenDetails?: TokenDetails | undefined;
  /** In US dollars. Absent when the model's price is unknown. */
  cost?: number | undefined;
  /** The provider did not count some of `usage`. */
  isEstimated?: boolean | undefined;
  firstChunkMs?: number | undefined;
  /** A fork or a retry took it from the journal, and paid nothing for it. */
  isReused?: boolean;
  stubbed?: StubSource | undefined;
  /** What went in: a tool's arguments, or a memory's query. */
  values?: JsonObject;
  /** What came out, as text. */
  result?: string | undefined;
  passages?: MemoryContent[];
  decision?: RuleDecision;
}

/** What an event says of the step that it begins. With `awaits`, a later event of that name ends the step. */
export type Opening = Pick<Step, "kind" | "summary"> & Partial<Step> & { awaits?: string };

const ENDINGS = { completed: "Done", stopped: "Stopped", failed: "Failed" } as const;

const CAUSES = { condition: "A stop condition", turn_limit: "The turn limit", manager: "The team's own rule" };

function requestOpening(request: InputRequest): Opening {
  const wait = { agent: "user", awaits: request.requestId };
  if (request.kind === "question") return { ...wait, kind: "Question", summary: `as ${request.agent}` };
  const { name, arguments: values, bound } = request.tool;
  if (request.kind === "result") return { ...wait, kind: "Tool", summary: name, values, bound };
  return { ...wait, kind: "Approval", summary: request.kind === "repeat" ? `${name}, again` : name, values, bound };
}

/** Such as `to publish · verdict was "approve"`. */
function decisionSummary({ kind, tried, next }: RuleDecision): string {
  const matched = tried.filter((rule) => rule.matched);
  // “Otherwise” looks at nothing itself: it follows from what the other rules saw.
  const values = describeValues(matched) || describeValues(tried);
  const none = kind === "edge" ? "no edge matched" : "no rule matched";
  return [matched.length ? `to ${next.join(", ")}` : none, values].filter(Boolean).join(" · ");
}

export function openingOf(event: StoredEvent): Opening | undefined {
  switch (event.type) {
    case "ModelCallStarted": {
      const { agent, model, call, message_id } = event;
      return { kind: "Model", agent, summary: model, call, link: message_id, awaits: call };
    }
    case "ToolCallStarted": {
      const { agent, tool, call } = event;
      return { kind: "Tool", agent, summary: tool.name, values: tool.arguments, bound: tool.bound, awaits: call };
    }
    case "InputRequested":
      return requestOpening(event.request);
    case "HandoffMessage":
      return { kind: "Handoff", agent: event.source, summary: `to ${event.target}`, link: event.id };
    case "MemoryQueried": {
      const { agent, memory, query, duration_ms, at } = event;
      const start = Date.parse(at) - duration_ms;
      return { kind: "Memory", agent, summary: "nothing found", values: { memory, query }, start, isSpan: true };
    }
    case "InnerMessage": {
      const { message } = event;
      return message.type === "TextMessage"
        ? { kind: "Note", agent: message.source, summary: message.content, link: message.id }
        : undefined;
    }
    case "Notice":
      return { kind: event.retry ? "Retry" : "Note", agent: event.agent, summary: event.text };
    case "RuleDecided":
      return { kind: "Rule", agent: event.after, summary: decisionSummary(event), decision: event };
    case "StopDecided": {
      const { team, place, cause, reason, detail = reason } = event;
      return { kind: "Stop", agent: place ? team : undefined, summary: detail, values: { team, by: CAUSES[cause] } };
    }
    case "RunFinished":
      return { kind: ENDINGS[event.status], summary: event.error?.message ?? event.stop_reason ?? "" };
    default:
      return undefined;
  }
}

/** The name of the step that an event ends, and what the event adds to it. */
export function closingOf(event: StoredEvent): [awaited: string, Partial<Step>] | undefined {
  switch (event.type) {
    case "ModelCallFinished": {
      const { usage, token_details: tokenDetails, cost, first_chunk_ms: firstChunkMs, error } = event;
      const marks = { isEstimated: event.estimated, ...(event.cut_off && { wasCutOff: true }) };
      return [event.call, { usage, tokenDetails, cost, firstChunkMs, problem: error?.message, ...marks }];
    }
    case "ToolCallFinished":
      return [event.call, { [event.is_error ? "problem" : "result"]: event.content, stubbed: event.stubbed }];
    case "InputAnswered": {
      const { approve, content, timedOut, stubbed } = event.answer;
      if (timedOut) return [event.requestId, { result: "Nobody answered in time." }];
      const verdict = approve === undefined ? undefined : approve ? "Approved" : "Refused";
      return [event.requestId, { result: [verdict, content].filter(Boolean).join(": "), stubbed }];
    }
    default:
      return undefined;
  }
}
