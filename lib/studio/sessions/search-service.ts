import { performance } from "node:perf_hooks";
import { setImmediate as nextTask, setTimeout as pause } from "node:timers/promises";
import pLimit from "p-limit";
import type { Database } from "@/db/database";
import type { Page } from "@/db/paging";
import { type FoundSession, type SearchRequest, searchSessions } from "@/db/sessions/search";
import { findBacklogEnd, indexBacklog } from "@/db/sessions/search-backlog";
import { report, skipIfUnavailable } from "@/lib/runs/background";

/** A search first indexes what has come since, so this bounds its wait. */
const INDEX_EVERY_MS = 250;
/** While runs keep the process this busy, indexing is put off, for so many turns at most. */
const BUSY = { utilization: 0.5, turns: 20 };
/** Without a gap now and then, another process on the database would never get the write lock. */
const WORK_MS = 100;
const GAP_MS = 20;

/** Search of sessions. The index is kept up beside the runs and not by them, so that it never slows one. */
export class SearchService {
  private readonly inTurn = pLimit(1);
  private readonly timer: NodeJS.Timeout | undefined;
  private load = performance.eventLoopUtilization();
  private turnsPutOff = 0;
  private isClosed = false;

  /** A worker leaves the indexing to the processes that search. */
  constructor(
    private readonly database: Database,
    { isWorker = false } = {},
  ) {
    this.timer = isWorker ? undefined : setInterval(() => this.keepUp(), INDEX_EVERY_MS).unref();
  }

  /** Finds everything that was stored before the call, or what is indexed while the database takes no writes. */
  async sessions(request: SearchRequest): Promise<Page<FoundSession>> {
    await this.catchUp().catch(skipIfUnavailable);
    return searchSessions(this.database, request);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearInterval(this.timer);
    await this.inTurn(() => {});
  }

  private keepUp(): void {
    const { utilization } = performance.eventLoopUtilization(this.load);
    this.load = performance.eventLoopUtilization();
    if (this.inTurn.activeCount || (utilization > BUSY.utilization && this.turnsPutOff++ < BUSY.turns)) return;
    this.turnsPutOff = 0;
    this.catchUp().catch(report);
  }

  /** It ends however fast runs write, since it takes on only what is there when it begins. */
  private catchUp(): Promise<void> {
    return this.inTurn(async () => {
      const end = await findBacklogEnd(this.database);
      let gapAt = performance.now() + WORK_MS;
      while (end !== null && !this.isClosed && (await indexBacklog(this.database, end))) {
        await nextTask();
        if (performance.now() < gapAt) continue;
        await pause(GAP_MS);
        gapAt = performance.now() + WORK_MS;
      }
    });
  }
}
