import { setTimeout as pause } from "node:timers/promises";
import type { Database } from "@/db/database";
import type { Page } from "@/db/paging";
import { type FoundSession, indexBacklog, type SearchRequest, searchSessions } from "@/db/search";

const INDEX_EVERY_MS = 1000;
/** Without a gap between steps, another process on the database would never get the write lock. */
const PAUSE_MS = 10;

/** Search of sessions. The index is kept up beside the runs and not by them, so that it never slows one. */
export class SearchService {
  private readonly timer = setInterval(() => this.catchUp().catch(console.error), INDEX_EVERY_MS).unref();
  private indexing: Promise<void> | undefined;
  private isClosed = false;

  constructor(private readonly database: Database) {}

  /** Finds everything that was stored before the call. */
  async sessions(request: SearchRequest): Promise<Page<FoundSession>> {
    // A round that is under way may have looked before the latest write.
    await Promise.allSettled([this.indexing]);
    await this.catchUp();
    return searchSessions(this.database, request);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await Promise.allSettled([this.indexing]);
  }

  private catchUp(): Promise<void> {
    this.indexing ??= this.indexAll().finally(() => {
      this.indexing = undefined;
    });
    return this.indexing;
  }

  private async indexAll(): Promise<void> {
    while (!this.isClosed && (await indexBacklog(this.database))) await pause(PAUSE_MS);
  }
}
