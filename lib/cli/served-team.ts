import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { messageOf } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { resolveDefaults } from "@/lib/config/resolve";
import { assertRunnable } from "@/lib/config/validate/diagnostics";
import { readSomeInputs, typedInputs } from "@/lib/engine/inputs";
import { credentialsForRun, needsTrust } from "@/lib/local/credentials";
import { openStudio, type Studio, type StudioOptions } from "@/lib/studio/studio";
import { neededInstalls } from "@/lib/tools/python/packages";
import { readTeamFile } from "./files";

type ServedOptions = StudioOptions & { trust?: boolean };

export interface ServedTeam {
  /** It holds this team alone, with its sessions. Secrets, keys and knowledge are those of the data folder. */
  studio: Studio;
  /** Reloads the file if it has changed. A broken file is reported, and the team stays as it was. */
  refresh(): Promise<void>;
}

/** Refuses a team that could not run, or would need more consent than it has, before anything of it is stored. */
async function readRunnable(file: string, { appdir, trust = false, fixedInputs }: ServedOptions): Promise<Component> {
  const { component } = await readTeamFile(file);
  assertRunnable(component);
  if (fixedInputs) readSomeInputs(component, typedInputs(component, fixedInputs));
  await credentialsForRun(resolveDefaults(component), { appdir, trust });
  const installs = trust ? [] : await neededInstalls(component, appdir);
  if (installs.length) throw needsTrust(installs);
  return component;
}

/**
 * Each file has a database of its own, so its callers see none of the studio's teams, and its sessions outlast a
 * restart. So has each set of fixed inputs, or a caller could go on with a session that began with others.
 */
export async function openServedTeam(file: string, options: ServedOptions): Promise<ServedTeam> {
  const changedAt = (): Promise<number | undefined> =>
    stat(file).then(
      ({ mtimeMs }) => mtimeMs,
      () => undefined,
    );

  let readAt = await changedAt();
  const first = await readRunnable(file, options);
  const fixed = Object.entries(options.fixedInputs ?? {}).map((input) => JSON.stringify(input));
  const name = createHash("sha256")
    .update([resolve(file), ...fixed.sort()].join("\n"))
    .digest("hex")
    .slice(0, 16);
  const studio = await openStudio({ ...options, teamsFile: join(options.appdir, "served", `${name}.db`) });

  async function store(component: Component): Promise<void> {
    const grant = options.trust ? "everything" : "endpoints";
    const [stored] = await studio.directory.list();
    await (stored ? studio.teams.save(stored.id, { component, grant }) : studio.teams.import(component, grant));
  }

  await store(first).catch(async (error: unknown) => {
    await studio.close();
    throw error;
  });

  let refreshing = Promise.resolve();
  async function refresh(): Promise<void> {
    const now = await changedAt();
    if (now === readAt) return;
    readAt = now;
    await readRunnable(file, options)
      .then(store)
      .catch((error: unknown) => console.error(`warning: ${messageOf(error)}`));
  }
  return {
    studio,
    refresh() {
      refreshing = refreshing.then(refresh);
      return refreshing;
    },
  };
}
