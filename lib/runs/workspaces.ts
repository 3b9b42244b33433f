import { join } from "node:path";
import { copyFolder } from "./copy-folder";
import { SessionWorkspace } from "./workspace";

const IDLE_MS = 15 * 60_000;

interface Tenancy {
  workspace: SessionWorkspace;
  users: number;
  idleTimer?: NodeJS.Timeout;
}

/** The workspaces of the sessions that this process has run lately. */
export class Workspaces {
  private readonly tenancies = new Map<string, Tenancy>();

  constructor(private readonly appdir: string) {}

  /** The session's resources stay open during `work`, and for a while after it. */
  async use<Value>(sessionId: string, work: (workspace: SessionWorkspace) => Promise<Value>): Promise<Value> {
    const tenancy = this.tenancies.get(sessionId) ?? { workspace: this.create(sessionId), users: 0 };
    this.tenancies.set(sessionId, tenancy);
    clearTimeout(tenancy.idleTimer);
    tenancy.users++;
    try {
      return await work(tenancy.workspace);
    } finally {
      if (--tenancy.users === 0) tenancy.idleTimer = setTimeout(() => this.take(sessionId)?.end(), IDLE_MS).unref();
    }
  }

  /** Gives a new session the files of another, as they are now. */
  copy(fromSessionId: string, toSessionId: string): Promise<void> {
    return copyFolder(this.homeOf(fromSessionId), this.homeOf(toSessionId));
  }

  /** Ends the session's processes and deletes its files. */
  remove(sessionId: string): Promise<void> {
    return (this.take(sessionId) ?? this.create(sessionId)).remove();
  }

  async close(): Promise<void> {
    await Promise.all([...this.tenancies.keys()].map((sessionId) => this.take(sessionId)?.end()));
  }

  private take(sessionId: string): SessionWorkspace | undefined {
    const tenancy = this.tenancies.get(sessionId);
    this.tenancies.delete(sessionId);
    clearTimeout(tenancy?.idleTimer);
    return tenancy?.workspace;
  }

  private create(sessionId: string): SessionWorkspace {
    return new SessionWorkspace({ appdir: this.appdir, home: this.homeOf(sessionId) });
  }

  private homeOf(sessionId: string): string {
    return join(this.appdir, "sessions", sessionId);
  }
}
