import { existsSync } from "node:fs";
import { TeamwrightError } from "@/lib/base/errors";
import { copyStudio } from "@/lib/studio/copy-studio";
import { databaseAddress, resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "./exit-status";

interface CopyOptions {
  to: string;
  appdir?: string;
  databaseUri?: string;
}

function refuse(message: string): never {
  throw new TeamwrightError("bad_request", message);
}

function table(counts: Record<string, number>): string {
  const rows = Object.entries(counts).filter(([, count]) => count > 0);
  return rows.map(([name, count]) => `${String(count).padStart(10)}  ${name}\n`).join("");
}

/** Stopping in good order also removes the temporary snapshot. */
function stopSignal(): AbortSignal {
  const stopping = new AbortController();
  const stopped = new TeamwrightError(
    "conflict",
    "The copy was stopped, and left nothing in PostgreSQL; run it again.",
  );
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stopping.abort(stopped));
  return stopping.signal;
}

export async function copy({ to, databaseUri, ...options }: CopyOptions): Promise<number> {
  const appdir = resolveAppdir(options.appdir);
  const { file } = databaseAddress(appdir, databaseUri);
  const url = to.startsWith("postgres") && to.includes("://") ? databaseAddress(appdir, to).url : undefined;
  if (!url) refuse("--to takes a PostgreSQL address; write it as postgres://user:password@host/name.");
  if (!file) refuse("This command copies from SQLite; between two PostgreSQL databases, use pg_dump.");
  if (!existsSync(file)) refuse(`There is no database at ${file}; name the studio's data folder with --appdir.`);

  const remarks: string[] = [];
  const counts = await copyStudio({ appdir, file, url, signal: stopSignal(), onRemark: (text) => remarks.push(text) });
  console.log(`Copied ${file}, which is as it was. PostgreSQL has the same number of rows in every table.`);
  console.log(table(counts));
  for (const remark of remarks) console.error(remark);
  console.log(
    "Start `teamwright ui` and `teamwright worker` with that address as --database-uri, and the same TEAMWRIGHT_SECRET_KEY. Unfinished runs go on there, so leave the SQLite studio stopped.",
  );
  return EXIT.done;
}
