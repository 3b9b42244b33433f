import type { Work } from "../database";

interface PendingWrite {
  work: Work<unknown>;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Once a commit has held the thread this long, the rest of its group waits for the next round. */
const GROUP_MS = 25;

/**
 * Writes that are asked for in one round of the event loop share a commit, and so write each page that they have in
 * common once. None is answered before that commit.
 */
export class CommitGroup {
  private readonly writes: PendingWrite[] = [];
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly transact: <Result>(work: Work<Result>) => Promise<Result>) {}

  add<Result>(work: Work<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.writes.push({ work, resolve, reject }) === 1) this.schedule();
    });
  }

  /** Settles when the latest group has been committed or refused. */
  async drain(): Promise<void> {
    const { last } = this;
    await last;
    if (last !== this.last) await this.drain();
  }

  private schedule(): void {
    this.last = new Promise((done) => setImmediate(() => done(this.commit(this.writes.splice(0)))));
  }

  private async commit(writes: PendingWrite[]): Promise<void> {
    try {
      const results = await this.transact(async (transaction) => {
        const [done, until]: [unknown[], number] = [[], performance.now() + GROUP_MS];
        for (const { work } of writes) {
          done.push(await work(transaction));
          if (performance.now() > until) break;
        }
        return done;
      });
      for (const [index, result] of results.entries()) writes[index]?.resolve(result);
      const rest = writes.slice(results.length);
      if (rest.length && this.writes.unshift(...rest) === rest.length) this.schedule();
    } catch (error) {
      // One write's failure must not be the others', so each tries again alone.
      if (writes.length > 1) await Promise.all(writes.map((write) => this.commit([write])));
      else writes[0]?.reject(error);
    }
  }
}
