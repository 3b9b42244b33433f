import { plain, writeStyled } from "@/lib/local/terminal";
import { describeProgress, type ForEachEvent, itemOf, itemPlace } from "@/lib/protocol/for-each";
import { coloursFor } from "./colours";

/** A long list gets a line for each such share of it. */
const LINES = 10;

/** Prints how far each outermost for-each has come, and each item that fails. */
export class ItemProgress {
  private readonly counts = new Map<string, { count: number; finished: number; failed: number }>();
  /** Of the items under way, by place. */
  private readonly titles = new Map<string | undefined, string>();

  constructor(private readonly options: { isQuiet: boolean | undefined }) {}

  /** Names the item that a key lies within. */
  itemAt(key: string): string | undefined {
    return this.titles.get(itemOf(key));
  }

  add(event: ForEachEvent): void {
    const { place, agent } = event;
    if (event.type === "ForEachStarted") this.counts.set(place, { count: event.count, finished: 0, failed: 0 });
    const counts = this.counts.get(place);
    if (!counts) return;
    if (event.type === "ForEachFinished") return void this.counts.delete(place);
    if (event.type === "ItemStarted")
      return void this.titles.set(itemPlace(event), `${agent}, item ${event.index + 1} (${event.label})`);
    if (event.type === "ItemFinished") {
      counts.finished++;
      if (event.error) {
        counts.failed++;
        this.print(`${this.titles.get(itemPlace(event))} failed: ${event.error.message}`);
      }
      this.titles.delete(itemPlace(event));
    }
    const isDue = counts.finished === counts.count || counts.finished % Math.ceil(counts.count / LINES) === 0;
    if (isDue && itemOf(place) === undefined) this.print(`${agent}: ${describeProgress(counts)}`);
  }

  private print(line: string): void {
    if (!this.options.isQuiet) writeStyled(process.stderr, `${coloursFor(process.stderr).dim(plain(line))}\n`);
  }
}
