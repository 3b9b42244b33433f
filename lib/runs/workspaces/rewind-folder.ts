import { mkdir, realpath, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Database } from "@/db/database";
import { type EarlierVersion, readContent } from "@/db/runs/file-versions";
import { withScratch } from "@/lib/files/scratch";
import { placeFile, placeFolder, removePath } from "./safe-writes";

/** Puts the versions in place, in a copy of a work folder. A file whose content was not kept stays. */
export async function rewindFolder(database: Database, versions: EarlierVersion[], copy: string): Promise<void> {
  if (!versions.length) return;
  await mkdir(copy, { recursive: true, mode: 0o700 });
  await withScratch(dirname(copy), async (aside) => {
    const folders = { folder: await realpath(copy), aside };
    for (const { sessionId, path, kind, content } of versions) {
      if (kind === "removed") await removePath(folders, path);
      else if (kind === "folder") await placeFolder(folders, path);
      else if (content) {
        const bytes = await database.read((transaction) => readContent(transaction, sessionId, content));
        await writeFile(join(aside, "draft"), bytes, { mode: kind === "executable" ? 0o755 : 0o644 });
        await placeFile(folders, path, join(aside, "draft"));
      }
    }
  });
}
