// Stores a run that takes over the entries of another, with whatever else it needs of that run's session.
// What is copied is read first, outside any transaction, since stored rows never change. A small copy is then one write.
// A large one is many, to a hidden session. The last makes the run appear, so a copy that is cut short shows nothing.
import { and, asc, eq, gt, inArray, ne, type SQL, sql } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { giveWay } from "@/lib/base/time-slice";
import { type Database, newId, type Transaction, type Work } from "../database";
import { tryToDeleteHidden } from "../deletion/sessions";
import { hasSession } from "../deletion/visibility";
import { runs } from "../schema/runs";
import { searchBacklog } from "../schema/search";
import { sessions, texts } from "../schema/sessions";
import { bytesOf, inSteps, ROW_BYTES, STEP_BYTES } from "../steps";
import type { Reserved } from "./new-runs";
import { type RunInput, storedInput } from "./runs";
import { eachHashIn, expandOffThread, insertTexts, Packer, pieceHashesIn } from "./texts";

/** A copy that has taken no step for this long has lost its process. */
const HIDDEN_MS = 60_000;
const HASHES_PER_READ = 128;

export function sourceDeleted(): TeamwrightError {
  return new TeamwrightError("not_found", "The run's session has just been deleted; pick another run.");
}

interface Sessions {
  from: string;
  /** A new session, or the same one. */
  to: string;
  /** For the row of the session that holds the copy. */
  session: Pick<typeof sessions.$inferInsert, "teamId" | "title" | "inputs" | "evaluationId" | "isProtected">;
}

interface Plan {
  input: RunInput;
  /** Adds what is to be stored. */
  fill(copy: RunCopy): Promise<void>;
  /** Queues the run, at the end of the last transaction. */
  finish(transaction: Transaction, reserved: Reserved): Promise<unknown>;
}

export class RunCopy {
  /** Until the last write, its row only holds its entries. */
  readonly runId = newId();
  private pending: Work<unknown>[] = [];
  private pendingBytes = 0;
  /** The session that holds the run, from the first of several writes on. */
  private hiddenId: string | undefined;
  /** A state, its messages, its requests and its files name the same texts. */
  private readonly seenHashes = new Set<string>();
  private wantedHashes: string[] = [];
  private readonly packer = new Packer();

  private constructor(
    private readonly database: Database,
    private readonly sessions: Sessions,
  ) {}

  /** Returns the id of the new run. */
  static async make(database: Database, between: Sessions, { input, fill, finish }: Plan): Promise<string> {
    const copy = new RunCopy(database, between);
    try {
      await fill(copy);
      const reserved = { id: copy.runId, input: await copy.pack(storedInput(input)) };
      await copy.writeLast((transaction) => finish(transaction, reserved));
      return copy.runId;
    } finally {
      if (copy.hiddenId) await tryToDeleteHidden(database, copy.hiddenId);
    }
  }

  async read<Result>(work: Work<Result>): Promise<Result> {
    await giveWay();
    return this.database.query(work);
  }

  async add(bytes: number, work: Work<unknown>): Promise<void> {
    if (this.pending.length && this.pendingBytes + bytes > STEP_BYTES) await this.writeHidden();
    this.pending.push(work);
    this.pendingBytes += bytes;
  }

  /** Packs a value, and adds the texts that it refers to. */
  async pack(value: unknown): Promise<string> {
    let packed = "";
    for (const piece of this.packer.pieces(value)) {
      packed += piece;
      await (this.packer.pendingSize > STEP_BYTES / 2 ? this.addPackedTexts() : giveWay());
    }
    return packed;
  }

  /** Adds the texts that this stored JSON refers to, so that the JSON can be copied as it is. */
  async addTextsOf(stored: (string | null)[]): Promise<void> {
    if (this.sessions.from === this.sessions.to) return;
    for (const json of stored) {
      for (const hash of eachHashIn(await expandOffThread(json ?? ""))) {
        this.want(hash);
        await (this.wantedHashes.length >= HASHES_PER_READ ? this.addWantedTexts() : giveWay());
      }
    }
  }

  private want(hash: string): void {
    if (!this.seenHashes.has(hash)) this.wantedHashes.push(hash);
    this.seenHashes.add(hash);
  }

  private async addWantedTexts(): Promise<void> {
    const { from, to } = this.sessions;
    const { hash, value } = texts;
    const isAmong = (hashes: string[]) => and(eq(texts.sessionId, from), inArray(hash, hashes));
    const split = sql<string | null>`case when substr(${value}, 1, 1) = '{' then ${value} end`;
    while (this.wantedHashes.length) {
      const isWanted = isAmong(this.wantedHashes.splice(-HASHES_PER_READ));
      const found = await this.read((builder) =>
        builder
          .select({ hash, split, bytes: bytesOf(value) })
          .from(texts)
          .where(isWanted)
          .all(),
      );
      for (const piece of pieceHashesIn(found.flatMap((row) => (row.split ? JSON.parse(row.split) : []))))
        this.want(piece);
      for (const { rows, bytes } of inSteps(found)) {
        const isCopied = isAmong(rows.map((row) => row.hash));
        await this.add(bytes, (transaction) =>
          transaction.run(sql`
            insert into ${texts} (session_id, hash, value)
            select ${to}, hash, value from ${texts} where ${isCopied} on conflict do nothing`),
        );
      }
    }
  }

  private async addPackedTexts(): Promise<void> {
    const added = this.packer.takeRows(this.sessions.to).filter(({ hash }) => !this.seenHashes.has(hash));
    for (const { rows, bytes } of inSteps(added.map((row) => ({ ...row, bytes: ROW_BYTES + row.value.length }))))
      await this.add(bytes, (transaction) => insertTexts(transaction, rows));
  }

  /** Adds the run's row, and its session's unless that is the one copied from. */
  private async open(transaction: Transaction, sessionId: string): Promise<void> {
    const [{ from, session }, now] = [this.sessions, Date.now()];
    const row = { ...session, id: sessionId, createdAt: now, updatedAt: now, hiddenUntil: now + HIDDEN_MS };
    if (sessionId !== from) await transaction.insert(sessions).values(row).run();
    await transaction
      .insert(runs)
      .values({ id: this.runId, sessionId, number: 0, status: "stopped", input: "{}", teamRevision: 0, createdAt: now })
      .run();
  }

  private async renew(transaction: Transaction, sessionId: string): Promise<void> {
    const renewed = await transaction
      .update(sessions)
      .set({ hiddenUntil: Date.now() + HIDDEN_MS })
      .where(and(eq(sessions.id, sessionId), gt(sessions.hiddenUntil, 0)))
      .returning({ id: sessions.id })
      .get();
    if (renewed) return;
    throw new TeamwrightError("conflict", "The copy of the run stalled or lost its team, and was removed; try again.");
  }

  /** A session that is still there was whole when it was read. */
  private async write(sessionId: string, isFirst: boolean, end: Work<unknown>): Promise<void> {
    const works = this.pending;
    [this.pending, this.pendingBytes] = [[], 0];
    await this.database.write(this.sessions.from, async (transaction) => {
      if (!(await hasSession(transaction, this.sessions.from))) throw sourceDeleted();
      await (isFirst ? this.open(transaction, sessionId) : this.renew(transaction, sessionId));
      for (const work of works) await work(transaction);
      // The search index must not take up entries whose texts are yet to come.
      const ofEntries = and(eq(searchBacklog.sessionId, sessionId), ne(searchBacklog.runId, ""));
      if (this.hiddenId) await transaction.delete(searchBacklog).where(ofEntries).run();
      await end(transaction);
    });
  }

  private writeHidden(): Promise<void> {
    const [{ from, to }, isFirst] = [this.sessions, !this.hiddenId];
    this.hiddenId ??= from === to ? newId() : to;
    return this.write(this.hiddenId, isFirst, async () => {});
  }

  private async writeLast(finish: Work<unknown>): Promise<void> {
    await this.addWantedTexts();
    await this.addPackedTexts();
    const [{ from, to }, { hiddenId }] = [this.sessions, this];
    await this.write(hiddenId ?? to, !hiddenId, async (transaction) => {
      if (from !== to) await transaction.update(sessions).set({ hiddenUntil: null }).where(eq(sessions.id, to)).run();
      await finish(transaction);
      if (hiddenId) await addToBacklog(transaction, from === to ? eq(runs.id, this.runId) : eq(runs.sessionId, to));
    });
  }
}

async function addToBacklog(transaction: Transaction, ofRuns: SQL): Promise<void> {
  await transaction.run(sql`
    insert into ${searchBacklog} (session_id, run_id, after)
    select session_id, id, 0 from ${runs} where ${ofRuns} order by ${asc(runs.number)}`);
}
