import { modelText } from "@/lib/engine/message-text";
import { describeProgress, type ForEachEvent, itemOf, itemPlace } from "@/lib/protocol/for-each";
import { type ChatMessage, isChatMessage, type Message } from "@/lib/protocol/messages";
import type { Question } from "@/lib/protocol/run-events";

/** A long list gets a line for each such share of it. */
const LINES = 10;

/** Tells a run that has no timeline how far each outermost for-each has come, and which items fail or ask. */
export class ItemProgress {
  private readonly counts = new Map<string, { count: number; finished: number; failed: number }>();
  /** The items under way, by place. */
  private readonly items = new Map<string | undefined, { title: string; last?: ChatMessage }>();

  constructor(private readonly notify: (text: string) => void) {}

  noteMessage(key: string, message: Message): void {
    const item = this.items.get(itemOf(key));
    if (item && isChatMessage(message)) item.last = message;
  }

  /** What a person must know to answer a question that is asked within an item, whose talk they have not seen. */
  contextOf(key: string, { kind }: Question): string | undefined {
    const { title, last } = this.items.get(itemOf(key)) ?? {};
    return kind === "question" && last ? `${title}\n${last.source}: ${modelText(last)}` : title;
  }

  add(event: ForEachEvent): void {
    const { place, agent } = event;
    if (event.type === "ForEachStarted") this.counts.set(place, { count: event.count, finished: 0, failed: 0 });
    const counts = this.counts.get(place);
    if (!counts) return;
    if (event.type === "ForEachFinished") return void this.counts.delete(place);
    if (event.type === "ItemStarted")
      return void this.items.set(itemPlace(event), { title: `${agent}, item ${event.index + 1} (${event.label})` });
    if (event.type === "ItemFinished") {
      counts.finished++;
      if (event.error) {
        counts.failed++;
        this.notify(`${this.items.get(itemPlace(event))?.title} failed: ${event.error.message}`);
      }
      this.items.delete(itemPlace(event));
    }
    const isDue = counts.finished === counts.count || counts.finished % Math.ceil(counts.count / LINES) === 0;
    if (isDue && itemOf(place) === undefined) this.notify(`${agent}: ${describeProgress(counts)}`);
  }
}
