// Copies a SQLite studio, with its files and secrets, into PostgreSQL.
import { existsSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { type CopySource, type Counts, copyInto } from "@/db/copy/copy";
import { openDatabase } from "@/db/open";
import { indexBacklog } from "@/db/sessions/search-backlog";
import { type EncryptedSecret, listSecrets } from "@/db/settings/secrets";
import { withSnapshot } from "@/db/sqlite/snapshot";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { toIndexed } from "@/lib/memory/keywords";
import { sessionHome } from "@/lib/runs/workspaces/local";
import { describeSkippedFiles } from "@/lib/runs/workspaces/scan";
import { readChanges } from "@/lib/runs/workspaces/shared/read-changes";
import { openedResourcesFolder } from "@/lib/runtime/opened-resources";
import { SessionWorkspace } from "@/lib/runtime/workspace";
import { Cipher } from "@/lib/security/cipher";
import { readOrCreateRandom } from "@/lib/security/private-file";
import { uploadPath } from "@/lib/tools/sql/locate-file";

interface Copy {
  appdir: string;
  file: string;
  url: string;
  signal: AbortSignal;
  /** Hears of what could not be carried over as it was. */
  onRemark(text: string): void;
}

function cannotRead(path: string, error: unknown): never {
  const message = `Cannot read ${path} (${systemCodeOf(error)}), so nothing was copied; check its permissions, or remove it.`;
  throw new TeamwrightError("unavailable", message, { cause: error });
}

async function namesIn(folder: string, pattern: RegExp): Promise<string[]> {
  const names = await readdir(folder).catch((error: unknown) =>
    systemCodeOf(error) === "ENOENT" ? [] : cannotRead(folder, error),
  );
  return names.filter((name) => pattern.test(name));
}

/** Those that the data folder's key opens, encrypted with the shared key. The others are copied as they are. */
function encryptAgain(secrets: EncryptedSecret[], { appdir, onRemark }: Copy): EncryptedSecret[] {
  if (!secrets.length) return [];
  if (!process.env.TEAMWRIGHT_SECRET_KEY) {
    throw new TeamwrightError(
      "bad_request",
      "The studio holds secrets, so nothing was copied; set TEAMWRIGHT_SECRET_KEY to the text of 32 characters or more that every process will be given.",
    );
  }
  const keyFile = join(appdir, "secret.key");
  const [shared, own] = [Cipher.forAppdir(appdir), existsSync(keyFile) && new Cipher(readOrCreateRandom(keyFile))];
  return secrets.flatMap(({ name, encrypted }) => {
    const value = shared.decrypt(name, encrypted) ?? (own ? own.decrypt(name, encrypted) : undefined);
    if (value !== undefined) return { name, encrypted: shared.encrypt(name, value) };
    onRemark(
      `The secret ${name} opens with neither ${keyFile} nor TEAMWRIGHT_SECRET_KEY; enter it again in the Library.`,
    );
    return [];
  });
}

function folderReader({ appdir, onRemark }: Copy): CopySource["readFolder"] {
  return async (sessionId, storePieces) => {
    const home = sessionHome(appdir, sessionId);
    const { workFolder } = new SessionWorkspace({ appdir, home });
    const resourceHashes = await namesIn(openedResourcesFolder(home), /^[\da-f]+$/);
    if (!existsSync(workFolder)) return { files: [], pieces: new Map(), resourceHashes };
    const { changes, skipped } = await readChanges(workFolder, new Map(), storePieces);
    if (skipped.length) onRemark(`Left in ${workFolder}: ${describeSkippedFiles(skipped)}.`);
    return { files: changes.written, pieces: changes.pieces, resourceHashes };
  };
}

async function* uploadsIn(appdir: string): CopySource["uploads"] {
  for (const id of await namesIn(uploadPath(appdir, ""), /^[\da-f]{32}$/)) {
    const path = uploadPath(appdir, id);
    yield { id, bytes: await readFile(path).catch((error: unknown) => cannotRead(path, error)) };
  }
}

export function copyStudio(copy: Copy): Promise<Counts> {
  const { appdir, file, url, signal, onRemark } = copy;
  return withSnapshot(file, async (snapshot) => {
    const secrets = encryptAgain(await listSecrets(snapshot.database), copy);
    const files = { readFolder: folderReader(copy), uploads: uploadsIn(appdir) };
    const target = await openDatabase({ url });
    try {
      const counts = await copyInto(target, { snapshot, secrets, ...files, toIndexed, signal });
      try {
        while (!signal.aborted && (await indexBacklog(target)));
      } catch (error) {
        onRemark(`The studio will finish indexing its sessions when it starts. ${messageOf(error)}`);
      }
      return counts;
    } finally {
      await target.close();
    }
  });
}
