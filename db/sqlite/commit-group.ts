import type { Work } from "../database";

interface PendingWrite {
  work: Work<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Writes that are asked for in one round of the event loop share a commit, and so write each page that they have in
 * common once. None is answered before that commit.
 */
export class CommitGroup {
  private writes: PendingWrite[] = [];
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly transact: <Result>(work: Work<Result>) => Promise<Result>) {}

  add<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.writes.push({ work, resolve, reject }) > 1) return;
      this.last = new Promise((done) => setImmediate(() => done(this.commit(this.writes.splice(0)))));
    });
  }

  /** Settles when the latest group has been committed or refused. */
  async drain(): Promise<void> {
    await this.last;
  }

  private async commit(writes: PendingWrite[]): Promise<void> {
    try {
      const results = await this.transact(async (transaction) => {
        const done: unknown[] = [];
        for (const { work } of writes) done.push(await work(transaction));
        return done;
      });
      for (const [index, { resolve }] of writes.entries()) resolve(results[index]);
    } catch (error) {
      // One write's failure must not be the others', so each tries again alone.
      if (writes.length > 1) await Promise.all(writes.map((write) => this.commit([write])));
      else writes[0]?.reject(error);
    }
  }
}
