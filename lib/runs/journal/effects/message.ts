import { sameJson } from "@/lib/base/json";
import { isStructuredMessage, type Message } from "@/lib/protocol/messages";
import type { StoredEvent } from "@/lib/protocol/run-events";
import { roundedContent } from "@/lib/protocol/structured-content";
import { idAt, timestamp, withIdAndTime } from "@/lib/runtime/ids-and-times";
import { mismatch } from "../journal";
import { type EffectContext, eventOf } from "./context";

function isRecordOf(recorded: Message, draft: Message): boolean {
  if (sameJson({ ...recorded, ...draft }, recorded)) return true;
  return isStructuredMessage(draft) && sameJson({ ...recorded, ...draft, ...roundedContent(draft) }, recorded);
}

export function emitMessage<Emitted extends Message>(
  { journal, seed }: Pick<EffectContext, "journal" | "seed">,
  { key, draft, hidden }: { key: string; draft: Emitted; hidden: boolean },
): Emitted {
  const entry = journal.replay(key);
  if (entry) {
    const recorded = (hidden ? eventOf(entry, "InnerMessage").message : entry.event) as Emitted;
    if (!journal.isSettled(entry) && !isRecordOf(recorded, draft)) throw mismatch(key);
    return recorded;
  }
  const message = withIdAndTime(draft, idAt(seed, key));
  const event: StoredEvent = hidden ? { type: "InnerMessage", message, at: timestamp() } : message;
  journal.append(key, event);
  return message;
}
