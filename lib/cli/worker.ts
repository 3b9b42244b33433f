import { TeamwrightError } from "@/lib/base/errors";
import { skipIfUnavailable } from "@/lib/runs/background";
import { databaseAddress, resolveAppdir } from "@/lib/studio/locations";
import { openStudio } from "@/lib/studio/studio";
import { EXIT } from "./exit-status";
import { warnOfLockedSecrets } from "./shared-keys";
import { untilStopped } from "./until-stopped";

interface WorkerOptions {
  appdir?: string;
  databaseUri: string;
  maxActiveRuns: number;
  publicUrl?: URL;
}

/** Executes runs until it is told to stop, and then hands those under way to the other workers. */
export async function worker(options: WorkerOptions): Promise<number> {
  const appdir = resolveAppdir(options.appdir);
  if (!databaseAddress(appdir, options.databaseUri).url) {
    const message =
      "Workers are for PostgreSQL; give --database-uri postgres://…, or run `teamwright ui`, which executes its own runs on SQLite.";
    throw new TeamwrightError("bad_request", message);
  }
  const stopped = untilStopped();
  const studio = await openStudio({
    ...options,
    appdir,
    ownAddress: { publicUrl: options.publicUrl },
    executesRuns: true,
  });
  await warnOfLockedSecrets(studio).catch(skipIfUnavailable);
  console.log(`The worker is ready, and executes up to ${options.maxActiveRuns} runs at once. Ctrl-C stops it.`);
  await stopped;
  await studio.close();
  return EXIT.done;
}
