// A run's events, folded into what the timeline shows: one step for each call, wait and decision.
import type { JsonObject } from "@/lib/config/json";
import type { Usage } from "@/lib/config/messages";
import { type NumberedEvent, type StoredEvent, withoutAttempt } from "@/lib/config/run-events";

export interface Step {
  id: string;
  runId: string;
  /** Shared with the item in the chat that the step made. */
  link: string;
  kind:
    | "Model"
    | "Tool"
    | "Question"
    | "Approval"
    | "Handoff"
    | "Memory"
    | "Inner"
    | "Note"
    | "Done"
    | "Stopped"
    | "Failed";
  agent?: string | undefined;
  summary: string;
  start: number;
  /** Absent while the step goes on. */
  end?: number;
  /** The step takes time; the others are moments. */
  isSpan?: boolean;
  problem?: string;
  /** A stop or a crash came before its end. */
  wasCutOff?: boolean;
  /** For a model call: the name by which its request is fetched. */
  call?: string;
  usage?: Usage | undefined;
  firstChunkMs?: number | undefined;
  values?: JsonObject;
}

export function toolLink(runId: string, callId: string): string {
  return `${runId}:${callId}`;
}

type Opening = Omit<Step, "id" | "runId" | "link" | "start"> & { link?: string | undefined };

const ENDINGS = { completed: "Done", stopped: "Stopped", failed: "Failed" } as const;

/** The step that an event begins, and the name under which its end will come. */
function opening(event: StoredEvent, runId: string): [step: Opening, name?: string] | undefined {
  switch (event.type) {
    case "ModelCallStarted":
      return [
        { kind: "Model", agent: event.agent, summary: event.model, call: event.call, link: event.message_id },
        event.call,
      ];
    case "ToolCallStarted": {
      const { name, call_id, arguments: values } = event.tool;
      return [{ kind: "Tool", agent: event.agent, summary: name, values, link: toolLink(runId, call_id) }, event.call];
    }
    case "InputRequested": {
      const { request } = event;
      const about =
        request.kind === "question"
          ? ({ kind: "Question", summary: request.agent } as const)
          : ({ kind: request.kind === "result" ? "Tool" : "Approval", summary: request.tool.name } as const);
      return [{ ...about, agent: "user" }, request.requestId];
    }
    case "HandoffMessage":
      return [{ kind: "Handoff", agent: event.source, summary: `to ${event.target}`, link: event.id }];
    case "MemoryQueryEvent": {
      const values = Object.fromEntries(event.content.map(({ content }, index) => [index + 1, content]));
      return [{ kind: "Memory", agent: event.source, summary: `${event.content.length} found`, values }];
    }
    case "InnerMessage": {
      const { message } = event;
      return message.type === "TextMessage"
        ? [{ kind: "Inner", agent: message.source, summary: message.content }]
        : undefined;
    }
    case "Notice":
      return [{ kind: "Note", agent: event.agent, summary: event.text }];
    case "RunFinished":
      return [{ kind: ENDINGS[event.status], summary: event.error?.message ?? event.stop_reason ?? "" }];
    default:
      return undefined;
  }
}

/** What an event adds to the step that it ends. */
function closing(
  event: StoredEvent,
  step: (name: string) => Step | undefined,
): [name: string, Partial<Step>] | undefined {
  switch (event.type) {
    case "ModelCallFinished":
      return [event.call, { usage: event.usage, firstChunkMs: event.first_chunk_ms, problem: event.error?.message }];
    case "ToolCallFinished":
      return [
        event.call,
        event.is_error ? { problem: event.content } : { values: { ...step(event.call)?.values, "→": event.content } },
      ];
    case "InputAnswered":
      return [event.requestId, { values: event.answer }];
    default:
      return undefined;
  }
}

export function stepsOf(runId: string, events: NumberedEvent[]): Step[] {
  const steps: Step[] = [];
  const open = new Map<string, Step>();
  const end = (name: string, time: number, fields: Partial<Step>): void => {
    Object.assign(open.get(name) ?? {}, { end: time, ...fields });
    open.delete(name);
  };
  for (const { seq, event } of events) {
    const time = Date.parse(("at" in event ? event.at : event.created_at) ?? "");
    const [closed, fields] = closing(event, (name) => open.get(name)) ?? [];
    if (closed && fields) end(closed, time, fields);
    const [begun, name] = opening(event, runId) ?? [];
    if (!begun) continue;
    const base = name && withoutAttempt(name);
    for (const earlier of [...open.keys()]) {
      if (event.type === "RunFinished" || withoutAttempt(earlier) === base) end(earlier, time, { wasCutOff: true });
    }
    const id = `${runId}:${seq}`;
    const step = {
      ...begun,
      id,
      runId,
      link: begun.link ?? id,
      start: time,
      ...(name ? { isSpan: true } : { end: time }),
    };
    steps.push(step);
    if (name) open.set(name, step);
  }
  return steps;
}
