import { limitSetting } from "@/lib/base/limit-setting";
import type { SessionWorkspace } from "@/lib/runtime/workspace";
import { timerDelay } from "@/lib/sandbox/limits";

interface PoolEntry<Workspace> {
  workspace: Workspace;
  users: number;
  idleTimer?: NodeJS.Timeout;
}

/**
 * The workspaces of the sessions that are in use, and of the latest few that have something open. So the processes
 * that wait for a next message are bounded, however many sessions come and go.
 */
export class WorkspacePool<Workspace extends SessionWorkspace> {
  /** The idle ones are in the order in which they were last used. */
  private readonly entries = new Map<string, PoolEntry<Workspace>>();
  private readonly endings = new Set<Promise<void>>();
  private readonly mostIdle = limitSetting("TEAMWRIGHT_WARM_SESSIONS");
  private readonly idleMs = timerDelay(limitSetting("TEAMWRIGHT_MAX_IDLE_MINUTES") * 60);

  constructor(private readonly create: (sessionId: string) => Workspace) {}

  get workspaces(): Workspace[] {
    return [...this.entries.values()].map(({ workspace }) => workspace);
  }

  isInUse(sessionId: string): boolean {
    return Boolean(this.entries.get(sessionId)?.users);
  }

  /** The session's resources stay open during `work`, and for a while after it. */
  async use<Value>(sessionId: string, work: (workspace: Workspace) => Promise<Value>): Promise<Value> {
    const entry = this.entries.get(sessionId) ?? { workspace: this.create(sessionId), users: 0 };
    this.entries.set(sessionId, entry);
    clearTimeout(entry.idleTimer);
    entry.users++;
    try {
      return await work(entry.workspace);
    } finally {
      if (--entry.users === 0) this.markIdle(sessionId, entry);
    }
  }

  /** Closes what idle workspaces have open with state, but for the resources whose hashes `listCurrent` gives. */
  async closeStale(listCurrent: (workspace: Workspace) => Promise<string[]>): Promise<void> {
    for (const entry of [...this.entries.values()]) {
      const { workspace, idleTimer } = entry;
      if (entry.users || !workspace.holdsState) continue;
      const current = await listCurrent(workspace);
      // A run that has come meanwhile may have opened more.
      if (!entry.users && entry.idleTimer === idleTimer) await workspace.closeStale(current);
    }
  }

  /** Forgets the session's workspace, which the caller ends. */
  take(sessionId: string): Workspace | undefined {
    const entry = this.entries.get(sessionId);
    this.entries.delete(sessionId);
    clearTimeout(entry?.idleTimer);
    return entry?.workspace;
  }

  async close(): Promise<void> {
    for (const sessionId of this.entries.keys()) this.end(sessionId);
    await Promise.all(this.endings);
  }

  private markIdle(sessionId: string, entry: PoolEntry<Workspace>): void {
    // The session may have been deleted while it was in use.
    if (this.entries.get(sessionId) !== entry) return;
    if (entry.workspace.isEmpty) {
      this.end(sessionId);
      return;
    }
    this.entries.delete(sessionId);
    this.entries.set(sessionId, entry);
    entry.idleTimer = setTimeout(() => this.end(sessionId), this.idleMs).unref();
    this.makeRoom();
  }

  /** Ends the session that has been idle longest, but first any that holds only caches. */
  private makeRoom(): void {
    const idle = [...this.entries].filter(([, { users }]) => users === 0);
    const leaving = idle.find(([, { workspace }]) => !workspace.holdsState) ?? idle[0];
    if (leaving && idle.length > this.mostIdle) this.end(leaving[0]);
  }

  private end(sessionId: string): void {
    const ending = this.take(sessionId)?.end();
    if (!ending) return;
    this.endings.add(ending);
    void ending.then(() => this.endings.delete(ending));
  }
}
