import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { backUp } from "@/db/sqlite/backup";
import { TeamwrightError } from "@/lib/base/errors";
import { databaseAddress, resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "./exit-status";

export async function backup(
  target: string | undefined,
  options: { appdir?: string; databaseUri?: string },
): Promise<number> {
  const appdir = resolveAppdir(options.appdir);
  const { file: source } = databaseAddress(appdir, options.databaseUri);
  if (!source)
    throw new TeamwrightError("bad_request", "This command copies a SQLite file; back PostgreSQL up with pg_dump.");
  if (!existsSync(source))
    throw new TeamwrightError(
      "bad_request",
      `There is no database at ${source}; name the studio's data folder with --appdir.`,
    );
  if (target !== undefined && existsSync(target))
    throw new TeamwrightError("bad_request", `${target} exists already; name a new file.`);
  console.log(await backUp(source, target && resolve(target)));
  const key = join(appdir, "secret.key");
  if (existsSync(key)) console.error(`Its secrets open only with ${key}; keep a copy of that file somewhere safe.`);
  return EXIT.done;
}
