import { TeamwrightError } from "@/lib/base/errors";
import type { SessionWorkspace } from "@/lib/runtime/workspace";

const IDLE_MS = 15 * 60_000;

interface Tenancy<Workspace> {
  workspace: Workspace;
  users: number;
  idleTimer?: NodeJS.Timeout;
}

function mostIdleSessions(): number {
  const count = Number(process.env.TEAMWRIGHT_WARM_SESSIONS || 20);
  if (Number.isInteger(count) && count >= 0) return count;
  throw new TeamwrightError(
    "bad_request",
    "TEAMWRIGHT_WARM_SESSIONS is not a number of sessions; set it to a whole number from 0 up.",
  );
}

/**
 * The workspaces of the sessions that are in use, and of the latest few that have something open. So the processes
 * that wait for a next message are bounded, however many sessions come and go.
 */
export class Tenancies<Workspace extends SessionWorkspace> {
  /** The idle ones are in the order in which they were last used. */
  private readonly tenancies = new Map<string, Tenancy<Workspace>>();
  private readonly endings = new Set<Promise<void>>();
  private readonly mostIdle = mostIdleSessions();

  constructor(private readonly create: (sessionId: string) => Workspace) {}

  get workspaces(): Workspace[] {
    return [...this.tenancies.values()].map(({ workspace }) => workspace);
  }

  isInUse(sessionId: string): boolean {
    return Boolean(this.tenancies.get(sessionId)?.users);
  }

  /** The session's resources stay open during `work`, and for a while after it. */
  async use<Value>(sessionId: string, work: (workspace: Workspace) => Promise<Value>): Promise<Value> {
    const tenancy = this.tenancies.get(sessionId) ?? { workspace: this.create(sessionId), users: 0 };
    this.tenancies.set(sessionId, tenancy);
    clearTimeout(tenancy.idleTimer);
    tenancy.users++;
    try {
      return await work(tenancy.workspace);
    } finally {
      if (--tenancy.users === 0) this.rest(sessionId, tenancy);
    }
  }

  /** Forgets the session's workspace, which the caller ends. */
  take(sessionId: string): Workspace | undefined {
    const tenancy = this.tenancies.get(sessionId);
    this.tenancies.delete(sessionId);
    clearTimeout(tenancy?.idleTimer);
    return tenancy?.workspace;
  }

  async close(): Promise<void> {
    for (const sessionId of this.tenancies.keys()) this.end(sessionId);
    await Promise.all(this.endings);
  }

  private rest(sessionId: string, tenancy: Tenancy<Workspace>): void {
    // The session may have been deleted while it was in use.
    if (this.tenancies.get(sessionId) !== tenancy) return;
    if (tenancy.workspace.isEmpty) {
      this.end(sessionId);
      return;
    }
    this.tenancies.delete(sessionId);
    this.tenancies.set(sessionId, tenancy);
    tenancy.idleTimer = setTimeout(() => this.end(sessionId), IDLE_MS).unref();
    this.makeRoom();
  }

  /** Ends the session that has been idle longest, but first any that holds only caches. */
  private makeRoom(): void {
    const idle = [...this.tenancies].filter(([, { users }]) => users === 0);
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
