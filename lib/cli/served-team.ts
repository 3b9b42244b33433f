import { createHash } from "node:crypto";
import { stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { assertRunnable } from "@/lib/config/diagnostics";
import { messageOf } from "@/lib/config/errors";
import { isImplied } from "@/lib/config/permits";
import { resolveDefaults } from "@/lib/config/resolve";
import { credentialsForRun, needsTrust } from "@/lib/local/credentials";
import { openStudio, type Studio, type StudioOptions } from "@/lib/studio/studio";
import { readTeamFile } from "./files";

export interface ServedTeam {
  /** It holds this team alone, with its sessions. Secrets, keys and knowledge are those of the data folder. */
  studio: Studio;
  /** Takes up a change to the file. A broken file is reported, and the team stays as it was. */
  refresh(): Promise<void>;
}

/** Each file has a database of its own, so its callers see none of the studio's teams, and its sessions outlast a restart. */
export async function openServedTeam(file: string, options: StudioOptions & { trust?: boolean }): Promise<ServedTeam> {
  const changedAt = (): Promise<number | undefined> =>
    stat(file).then(
      ({ mtimeMs }) => mtimeMs,
      () => undefined,
    );
  async function read(): ReturnType<typeof readTeamFile> {
    const { component } = await readTeamFile(file);
    assertRunnable(component);
    await credentialsForRun(resolveDefaults(component), { appdir: options.appdir, trust: options.trust ?? false });
    return { component };
  }

  let readAt = await changedAt();
  const first = await read();
  const name = createHash("sha256").update(resolve(file)).digest("hex").slice(0, 16);
  const studio = await openStudio({ ...options, teamsFile: join(options.appdir, "served", `${name}.db`) });

  async function store({ component }: typeof first): Promise<void> {
    const grant = options.trust ? "everything" : "endpoints";
    const [stored] = await studio.directory.list();
    const team = stored
      ? await studio.teams.save(stored.id, { component, grant })
      : (await studio.teams.import(component, grant)).team;
    const unconsented = (await studio.teams.review(team)).filter((permit) => !isImplied(permit));
    if (unconsented.length) throw needsTrust(unconsented);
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
    await read()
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
