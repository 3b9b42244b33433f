import { mkdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { messageOf, TeamwrightError } from "@/lib/config/errors";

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

/** As in SQLAlchemy, `sqlite:///a.db` is relative and `sqlite:////a.db` absolute. */
export function databaseFile(appdir: string, uri?: string): string {
  if (uri === undefined) return join(appdir, "teamwright.db");
  const [, path] = /^sqlite:\/\/\/(.+)$/.exec(uri) ?? [];
  if (!path)
    throw new TeamwrightError(
      "bad_request",
      "--database-uri takes a SQLite address; write it as sqlite:///path/to/file.db.",
    );
  return resolve(path);
}
