// The folders of cached workspaces. Several processes may keep theirs in one data folder.
import { lstat, readdir, rm, utimes } from "node:fs/promises";
import { join } from "node:path";

/** A living process touches its folders far more often. */
const ABANDONED_MS = 5 * 60_000;

export interface Cache {
  sessionId: string;
  home: string;
}

export function cacheHome(appdir: string, sessionId: string, workspaceId: string): string {
  return join(appdir, "cache", `${sessionId}.${workspaceId}`);
}

export async function listCaches(appdir: string): Promise<Cache[]> {
  const names = await readdir(join(appdir, "cache")).catch(() => []);
  return names.flatMap((name) => {
    const [, sessionId, workspaceId] = /^([\da-f]{16})\.([\da-f]{16})$/.exec(name) ?? [];
    return sessionId && workspaceId ? { sessionId, home: cacheHome(appdir, sessionId, workspaceId) } : [];
  });
}

export async function touch({ home }: Cache): Promise<void> {
  await Promise.allSettled([utimes(home, new Date(), new Date())]); // Its workspace may have just ended.
}

export async function isAbandoned({ home }: Cache): Promise<boolean> {
  const stats = await lstat(home).catch(() => undefined);
  return stats !== undefined && Date.now() - stats.mtimeMs > ABANDONED_MS;
}

export function removeCache({ home }: Cache): Promise<void> {
  return rm(home, { recursive: true, force: true, maxRetries: 3 });
}
