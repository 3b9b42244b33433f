import { type CutReason, isMessage, type StoredEvent } from "./run-events";

/** Gives a function that is shown a run's events in order, and says of a message why its model's reply was cut short. */
export function cutDetector(): (event: StoredEvent) => CutReason | undefined {
  const callers = new Map<string, string>();
  const cuts = new Map<string | undefined, CutReason | undefined>();
  return (event) => {
    if (event.type === "ModelCallStarted") callers.set(event.call, event.agent);
    else if (event.type === "ModelCallFinished") cuts.set(callers.get(event.call), event.finish_reason);
    const message = event.type === "InnerMessage" ? event.message : event;
    if (!isMessage(message) || message.type === "ThoughtEvent") return undefined;
    const cut = cuts.get(message.source);
    cuts.delete(message.source);
    return cut;
  };
}
