import { skipIfUnavailable } from "@/lib/runs/background";
import { DEFAULT_LIMITS } from "@/lib/runs/dispatch/limits";
import { type HostOptions, startHost } from "@/lib/server/host";
import { databaseAddress, resolveAppdir } from "@/lib/studio/locations";
import { EXIT } from "./exit-status";
import { warnOfLockedSecrets } from "./shared-keys";
import { untilStopped } from "./until-stopped";

type UiOptions = Omit<HostOptions, "appdir"> & { appdir?: string; open: boolean };

async function openBrowser(link: string): Promise<void> {
  const { default: open } = await import("open");
  const explain = (): void => console.error("No browser could be opened here; open the link yourself.");
  await open(link).then((child) => child.on("error", explain), explain);
}

/** Serves until it is told to stop. Runs under way are handed back, and go on at the next start. */
export async function ui(options: UiOptions): Promise<number> {
  const appdir = resolveAppdir(options.appdir);
  const stopped = untilStopped();
  const host = await startHost({ ...options, appdir });
  const isOnPostgres = Boolean(databaseAddress(appdir, options.databaseUri).url);
  if (isOnPostgres) {
    if (options.maxActiveRuns !== DEFAULT_LIMITS.maxActiveRuns)
      console.error("note: --max-active-runs has no effect here: on PostgreSQL, give it to each worker.");
    await warnOfLockedSecrets(host.studio).catch(skipIfUnavailable);
  }
  const data = isOnPostgres
    ? "Your data is in PostgreSQL, and runs wait for a `teamwright worker` with the same --database-uri."
    : `Your data is in ${appdir}.`;
  console.log(`Teamwright is ready. This link signs you in:\n\n  ${host.link}\n\n${data} Ctrl-C stops the studio.`);
  if (options.open) await openBrowser(host.link);
  // A person is about to follow the link. A service may never be asked for a page.
  if (options.open || process.stdout.isTTY) await host.loadPages();
  await stopped;
  await host.close();
  return EXIT.done;
}
