import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import type { DatabaseAddress } from "@/db/open";
import { messageOf, TeamwrightError } from "@/lib/base/errors";

export function resolveAppdir(appdir: string | undefined): string {
  return resolve(appdir ?? join(homedir(), ".teamwright"));
}

export function createAppdir(appdir: string): void {
  try {
    mkdirSync(appdir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new TeamwrightError(
      "unavailable",
      `Cannot use ${appdir} as the data folder (${messageOf(error)}); choose another with --appdir.`,
    );
  }
}

/** The studio's own SQLite file. */
export function databaseFile(appdir: string): string {
  return join(appdir, "teamwright.db");
}

/** As in SQLAlchemy, `sqlite:///a.db` is relative, `sqlite:////a.db` is absolute, and a driver may follow a plus sign. */
export function databaseAddress(appdir: string, uri?: string): DatabaseAddress {
  if (uri === undefined) return { file: databaseFile(appdir) };
  const [, path] = /^sqlite:\/\/\/(.+)$/.exec(uri) ?? [];
  if (path) return { file: resolve(path) };
  const [, rest] = /^postgres(?:ql)?(?:\+\w+)?:\/\/(.*)$/.exec(uri) ?? [];
  if (rest !== undefined) return { url: `postgres://${rest}` };
  throw new TeamwrightError(
    "bad_request",
    "--database-uri takes a SQLite or PostgreSQL address; write it as sqlite:///path/to/file.db or postgres://user:password@host/name.",
  );
}
