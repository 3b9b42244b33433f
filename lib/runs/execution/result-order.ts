import type { Message } from "@/lib/protocol/messages";
import { isMessage } from "@/lib/protocol/run-events";
import type { Journal } from "../journal/journal";

/** The journal numbers of what earlier teams said and then of `messages`, unless that is the journal's own order. */
export function resultOrder(messages: Message[], { entries, settledUntil }: Journal): number[] | undefined {
  const emitted = entries.filter(({ event }) => event && isMessage(event));
  const numbers = new Map(emitted.map(({ event, seq }) => [event, seq]));
  const settled = emitted.map(({ seq }) => seq).filter((seq) => seq <= settledUntil);
  const order = [...new Set([...settled, ...messages.map((message) => numbers.get(message) ?? 0)])];
  return order.length === emitted.length && order.every((seq, index) => seq === emitted[index]?.seq)
    ? undefined
    : order;
}
