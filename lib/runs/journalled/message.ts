import { sameJson } from "@/lib/config/json";
import type { Message } from "@/lib/config/messages";
import type { StoredEvent } from "@/lib/config/run-events";
import { mismatch } from "../journal";
import { idAt, stamp, timestamp } from "../stamps";
import { eventOf, type Recording } from "./recording";

export function emitMessage<Emitted extends Message>(
  { journal, seed }: Recording,
  { key, draft, hidden }: { key: string; draft: Emitted; hidden: boolean },
): Emitted {
  const entry = journal.replay(key);
  if (entry) {
    const recorded = (hidden ? eventOf(entry, "InnerMessage").message : entry.event) as Emitted;
    if (!journal.isSettled(entry) && !sameJson({ ...recorded, ...draft }, recorded)) throw mismatch(key);
    return recorded;
  }
  const message = stamp(draft, idAt(seed, key));
  const event: StoredEvent = hidden ? { type: "InnerMessage", message, at: timestamp() } : message;
  journal.append(key, event);
  return message;
}
