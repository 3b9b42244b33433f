import { setImmediate as nextTask } from "node:timers/promises";
import type { Entry } from "@/db/runs/entries";
import { TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { itemOf, itemPlace, itemsAround } from "@/lib/protocol/for-each";
import { isMessage, type Retry, type StoredEvent } from "@/lib/protocol/run-events";
import { timestamp } from "@/lib/runtime/ids-and-times";

/** Notices are remarks on a run. Replay neither needs nor repeats them. */
const NOTICE = "notice";
/** The key of an entry that is shown but not replayed, such as the failure that a retry leaves behind. */
export const NOT_REPLAYED = "set-aside";

/** A replay appends next to nothing, so one that has appended this many entries has left its record. */
const MOST_APPENDED_IN_REPLAY = 1000;

/** How many entries a run may be ahead of the database as a turn begins. */
const MOST_UNSTORED = 100;

export function mismatch(key: string): TeamwrightError {
  return new TeamwrightError(
    "replay_mismatch",
    `This run no longer matches its record at ${key}, so it was ended before anything was repeated; send the message again to go on.`,
  );
}

function withItem(event: StoredEvent, key: string): StoredEvent {
  const item = itemOf(event.type === "Notice" ? (event.call ?? "") : key);
  return item === undefined || isMessage(event) ? event : { ...event, item };
}

interface JournalParts {
  /** What earlier executions of the run stored. */
  recorded: Entry[];
  /** The entries up to this number came from another run. */
  inheritedUntil?: number | undefined;
  /** The entries up to this number were made by an earlier team. */
  settledUntil?: number | undefined;
  /** Commits the entries and then sends their events. */
  store(entries: Entry[]): Promise<void>;
  onFailure(error: unknown): void;
}

/** A run's numbered log. What is appended in one task of the event loop is stored in one transaction. */
export class Journal {
  /** Recorded and appended, in order. */
  readonly entries: Entry[];
  readonly settledUntil: number;
  private readonly recorded: Map<string, Entry>;
  private readonly unreplayed: Set<string>;
  private readonly unreplayedInherited: Set<string>;
  private storedCount: number;
  private pausedBranches = 0;
  private writing: Promise<void> = Promise.resolve();
  private isScheduled = false;
  private isClosed = false;

  constructor(private readonly parts: JournalParts) {
    this.entries = [...parts.recorded];
    this.storedCount = this.entries.length;
    this.settledUntil = parts.settledUntil ?? 0;
    const placed = this.entries.filter(({ key }) => key !== NOTICE && key !== NOT_REPLAYED);
    this.recorded = new Map(placed.map((entry) => [entry.key, entry]));
    const finished = new Set(placed.flatMap(({ event }) => (event?.type === "ItemFinished" ? itemPlace(event) : [])));
    const replayed = placed.filter(
      ({ seq, key }) => seq > this.settledUntil && !itemsAround(key).some((item) => finished.has(item)),
    );
    this.unreplayed = new Set(replayed.map(({ key }) => key));
    this.unreplayedInherited = new Set(replayed.filter((entry) => this.isInherited(entry)).map(({ key }) => key));
  }

  get isReplaying(): boolean {
    return this.unreplayed.size > 0;
  }

  /** Whether replay is still among the entries that came from another run. */
  get isReplayingInherited(): boolean {
    return this.unreplayedInherited.size > 0;
  }

  /** The database has fallen behind, as it does when turns call nothing. */
  get isBehind(): boolean {
    return this.entries.length - this.storedCount > MOST_UNSTORED;
  }

  /** Gives the event loop back for one task, without the replay counting as ended. */
  async pause(): Promise<void> {
    this.pausedBranches++;
    await nextTask();
    this.pausedBranches--;
  }

  /** The recorded entry with this key, if there is one. */
  replay(key: string): Entry | undefined {
    this.unreplayed.delete(key);
    this.unreplayedInherited.delete(key);
    return this.recorded.get(key);
  }

  /** Whether replay has yet to reach an entry whose key starts so. */
  hasUnreplayed(prefix: string): boolean {
    return [...this.unreplayed].some((key) => key.startsWith(prefix));
  }

  /**
   * Whether replay uses the entry without comparing it to what the engine asks for, because it was edited or an earlier
   * team made it.
   */
  isSettled(entry: Entry): boolean {
    return entry.seq <= this.settledUntil || entry.record?.edited === true;
  }

  isInherited(entry: Entry): boolean {
    return entry.seq <= (this.parts.inheritedUntil ?? 0);
  }

  append(key: string, event: StoredEvent | null, record: JsonObject | null = null): void {
    if (this.isClosed) return;
    this.entries.push({ seq: this.entries.length + 1, key, event: event && withItem(event, key), record });
    if (this.isScheduled) return;
    this.isScheduled = true;
    this.writing = this.writing.then(() => nextTask()).then(() => this.write());
    this.writing.catch(this.parts.onFailure);
  }

  notice(text: string, agent?: string, about?: { call: string; retry?: Retry | undefined }): void {
    this.append(NOTICE, { type: "Notice", agent, text, ...about, at: timestamp() });
  }

  /** Resolves once everything appended so far is committed. */
  flush(): Promise<void> {
    return this.writing;
  }

  /** Takes no more entries, and returns those that have not been stored. */
  async close(): Promise<Entry[]> {
    this.isClosed = true;
    await Promise.allSettled([this.writing]); // A failure has gone to `onFailure`.
    return this.entries.slice(this.storedCount);
  }

  private async write(): Promise<void> {
    while (this.isReplaying && this.pausedBranches && this.entries.length - this.storedCount < MOST_APPENDED_IN_REPLAY)
      await nextTask();
    this.isScheduled = false;
    if (this.isClosed) return;
    // Replay needs no I/O, so by now it has gone as far as it can. A record that it did not reach means that the
    // engine took another path, on which it would do recorded work again.
    const [missed] = this.unreplayed;
    if (missed !== undefined) {
      this.entries.length = this.storedCount;
      throw mismatch(missed);
    }
    const batch = this.entries.slice(this.storedCount);
    await this.parts.store(batch);
    this.storedCount += batch.length;
  }
}
