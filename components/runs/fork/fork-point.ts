// What the recorded run says of a fork at one of its events.
import { isChatMessage } from "@/lib/protocol/messages";
import { isMessage, type NumberedEvent, type StoredEvent } from "@/lib/protocol/run-events";

const WORK: StoredEvent["type"][] = ["ModelCallStarted", "ToolCallStarted", "InputRequested"];

/** Whether a model, a tool or a person was asked anything after event `seq`. */
export function hasWorkAfter(events: NumberedEvent[], seq: number): boolean {
  return events.some((later) => later.seq > seq && WORK.includes(later.event.type));
}

function isCompleted(events: NumberedEvent[]): boolean {
  const last = events.at(-1)?.event;
  return last?.type === "RunFinished" && last.status === "completed";
}

/** The team came to its end here, so a fork from here ends at once, whatever its agents are told. */
export function endsAt(events: NumberedEvent[], seq: number): boolean {
  return isCompleted(events) && !hasWorkAfter(events, seq);
}

function itemIn({ event }: NumberedEvent): string | undefined {
  return isMessage(event) ? undefined : event.item;
}

/** The conversation that an event is part of: the run's, or that within one item of a for-each. */
export function talkAround(events: NumberedEvent[], seq: number): NumberedEvent[] {
  const found = events.find((numbered) => numbered.seq === seq);
  const item = found && itemIn(found);
  return events
    .filter((numbered) => itemIn(numbered) === item)
    .map(({ seq, event }) => ({ seq, event: item && event.type === "InnerMessage" ? event.message : event }));
}

function callsOf(events: NumberedEvent[], agent: string): NumberedEvent[] {
  return events.filter(({ event }) => event.type === "ModelCallStarted" && event.agent === agent);
}

/** Whether the run came to its end without asking the agent's model again. */
export function isSilentAfter(events: NumberedEvent[], seq: number, agent: string): boolean {
  return isCompleted(events) && !callsOf(events, agent).some((call) => call.seq > seq);
}

/** To have a turn taken again is to fork from the message before it, which is none that its own tools said. */
export function messageBeforeTurn(events: NumberedEvent[], seq: number, speaker: string): number | undefined {
  const began = callsOf(events, speaker).findLast((call) => call.seq < seq)?.seq ?? seq;
  return events.findLast((earlier) => earlier.seq < began && isChatMessage(earlier.event))?.seq;
}
