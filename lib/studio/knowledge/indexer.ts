import { setImmediate as nextTask, setTimeout as sleep } from "node:timers/promises";
import type { Database } from "@/db/database";
import { type CollectionRow, findCollection, restartStale, setFailure } from "@/db/knowledge/collections";
import { indexWords, listUnembedded, putRefusal, putVectors } from "@/db/knowledge/passages";
import { listHidden, removeSomeHidden } from "@/db/knowledge/removal";
import { messageOf } from "@/lib/base/errors";
import { RefusedText } from "@/lib/memory/embedder";
import { toIndexed } from "@/lib/memory/keywords";
import { retryingDatabase, retryStorageUntil } from "@/lib/runs/storage-retry";
import type { Embedders } from "./embedders";

const WORD_BATCH = 50;

/** Works off the passages that are not indexed yet, in steps that each commit, so a restart loses one step at most. */
export class Indexer {
  private readonly running = new Map<string, { done: Promise<string | undefined>; isOutdated: boolean }>();
  private readonly closed = new AbortController();
  private tidying: Promise<void> | undefined;
  /** For the background, where a fault of the database is waited out. */
  private readonly retrying: Database;

  constructor(
    private readonly database: Database,
    private readonly embedders: Embedders,
  ) {
    this.retrying = retryingDatabase(database, retryStorageUntil(this.closed.signal));
  }

  isRunning(name: string): boolean {
    return this.running.has(name);
  }

  /** Resolves when nothing is left to do, or with the reason why it stopped, which the collection keeps too. */
  index(name: string): Promise<string | undefined> {
    const current = this.running.get(name);
    if (current) {
      current.isOutdated = true;
      return current.done;
    }
    const job = { isOutdated: false, done: nextTask().then(() => repeat()) };
    const repeat = async (): Promise<string | undefined> => {
      job.isOutdated = false;
      const failure = await this.attempt(this.retrying, name);
      if (job.isOutdated) return repeat();
      this.running.delete(name);
      return failure;
    };
    this.running.set(name, job);
    return job.done;
  }

  /** Resolves once the first passages can be found by their words. The rest follows in the background. */
  async begin({ id, name }: CollectionRow): Promise<void> {
    await indexWords(this.database, { collectionId: id, limit: WORD_BATCH }, toIndexed).finally(
      () => void this.index(name),
    );
  }

  /** For a few passages that someone waits for. They go before any long job. */
  indexNow(name: string, sourceId: string): Promise<string | undefined> {
    return this.attempt(this.database, name, sourceId);
  }

  /** Removes, in the background, the passages of files that a dead process was storing or deleting. */
  tidy(): void {
    const { signal } = this.closed;
    const work = async (): Promise<void> => {
      for (const { id, due } of await listHidden(this.retrying)) {
        await sleep(Math.max((due ?? 0) - Date.now(), 0) + 1, undefined, { signal, ref: false });
        while (await removeSomeHidden(this.retrying, id)) signal.throwIfAborted();
      }
    };
    this.tidying ??= work().catch((error: unknown) => void (signal.aborted || console.error(error)));
  }

  async close(): Promise<void> {
    this.closed.abort();
    await Promise.all([this.embedders.close(), this.tidying, ...[...this.running.values()].map(({ done }) => done)]);
  }

  private async attempt(database: Database, name: string, sourceId?: string): Promise<string | undefined> {
    let collection: CollectionRow | undefined;
    try {
      do {
        await nextTask();
        this.closed.signal.throwIfAborted();
        collection = await findCollection(database, name);
        if (collection?.failure && !sourceId) await setFailure(database, collection.id, null);
      } while (collection && (await this.step(database, collection, sourceId)));
      return undefined;
    } catch (error) {
      if (this.closed.signal.aborted) return "Indexing was cut off, and goes on when the studio next starts.";
      // If the database itself is the trouble, the passages stay pending and are taken up again.
      if (collection) await setFailure(database, collection.id, messageOf(error)).catch(console.error);
      return messageOf(error);
    }
  }

  /** Words come first: they are quick, and make a passage findable even if no model can be had. */
  private async step(database: Database, collection: CollectionRow, sourceId: string | undefined): Promise<boolean> {
    if (collection.staleUpTo !== null) return restartStale(database, collection.id).then(() => true);
    const scope = { collectionId: collection.id, sourceId };
    if (await indexWords(database, { ...scope, limit: WORD_BATCH }, toIndexed)) return true;
    const embedder = await this.embedders.of(collection.embedding);
    const rows = embedder ? await listUnembedded(database, { ...scope, limit: embedder.batchSize }) : [];
    if (!embedder || !rows.length) return false;
    const options = { isUrgent: sourceId !== undefined, signal: this.closed.signal };
    const texts = rows.map(({ content }) => content);
    const answer = await embedder.embed(texts, options).catch((error: unknown) => {
      if (error instanceof RefusedText) return error;
      throw error;
    });
    const vectors = Array.isArray(answer) ? answer : answer.vectors;
    const embedded = rows.flatMap((row, index) => (vectors[index] ? { ...row, vector: vectors[index] } : []));
    await putVectors(database, collection, embedded);
    const refused = rows[vectors.length];
    if (refused && !Array.isArray(answer))
      await putRefusal(database, collection, { ...refused, refusal: answer.reason });
    return true;
  }
}
