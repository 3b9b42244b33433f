import { sameJson } from "@/lib/config/json";
import { isStructuredMessage, type Message } from "@/lib/config/messages";
import type { StoredEvent } from "@/lib/config/run-events";
import { roundedContent } from "@/lib/config/structured-content";
import { mismatch } from "../journal";
import { idAt, stamp, timestamp } from "../stamps";
import { eventOf, type Recording } from "./recording";

function isRecordOf(recorded: Message, draft: Message): boolean {
  if (sameJson({ ...recorded, ...draft }, recorded)) return true;
  return isStructuredMessage(draft) && sameJson({ ...recorded, ...draft, ...roundedContent(draft) }, recorded);
}

export function emitMessage<Emitted extends Message>(
  { journal, seed }: Recording,
  { key, draft, hidden }: { key: string; draft: Emitted; hidden: boolean },
): Emitted {
  const entry = journal.replay(key);
  if (entry) {
    const recorded = (hidden ? eventOf(entry, "InnerMessage").message : entry.event) as Emitted;
    if (!journal.isSettled(entry) && !isRecordOf(recorded, draft)) throw mismatch(key);
    return recorded;
  }
  const message = stamp(draft, idAt(seed, key));
  const event: StoredEvent = hidden ? { type: "InnerMessage", message, at: timestamp() } : message;
  journal.append(key, event);
  return message;
}
