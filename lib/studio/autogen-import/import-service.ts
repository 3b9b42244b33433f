import { createWriteStream } from "node:fs";
import { readdir } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { TeamwrightError } from "@/lib/base/errors";
import { withScratch } from "@/lib/files/scratch";
import { explainNoRoom } from "@/lib/files/write-whole";
import type { ImportReport } from "@/lib/protocol/import-report";
import type { Grant } from "../teams/team-consent";
import type { Importer, ImporterParts } from "./importer";

const defaultFolder = (): string => join(homedir(), ".autogenstudio");

/** Each release of AutoGen Studio has a database of its own. */
async function databasesIn(folder = defaultFolder()): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => /^autogen\d+\.db$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** Brings teams, galleries and AutoGen Studio's databases in. Repeating an import adds only what is new. */
export class ImportService {
  constructor(private readonly parts: ImporterParts) {}

  async file(bytes: Uint8Array, name: string, grant: Grant): Promise<ImportReport> {
    return (await this.importer(grant)).takeFile(bytes, name);
  }

  async database(path: string, grant: Grant): Promise<ImportReport> {
    return (await this.importer(grant)).takeDatabase(path, path);
  }

  /** Every database in a folder of AutoGen Studio's, with one report for them all. */
  async folder(folder: string | undefined, grant: Grant): Promise<ImportReport> {
    const importer = await this.importer(grant);
    let report: ImportReport | undefined;
    for (const path of await databasesIn(folder)) report = await importer.takeDatabase(path, path);
    if (report) return report;
    throw new TeamwrightError(
      "invalid_file",
      `${folder ?? defaultFolder()} holds no database of AutoGen Studio's, such as autogen04202.db; name the file to import.`,
    );
  }

  /** Its teams are reviewed before they first run. */
  async uploadedDatabase(chunks: AsyncIterable<Uint8Array>, name: string): Promise<ImportReport> {
    return withScratch(tmpdir(), async (folder) => {
      const path = join(folder, "upload.db");
      await pipeline(chunks, createWriteStream(path)).catch(explainNoRoom(name, tmpdir()));
      return (await this.importer("nothing")).takeDatabase(path, name);
    });
  }

  databasesAtHome(): Promise<string[]> {
    return databasesIn();
  }

  async fromHome(path: string): Promise<ImportReport> {
    if ((await this.databasesAtHome()).includes(path)) return this.database(path, "nothing");
    throw new TeamwrightError("not_found", `${path} is no longer there; drop the database on the page instead.`);
  }

  private async importer(grant: Grant): Promise<Importer> {
    return new (await import("./importer")).Importer(this.parts, grant);
  }
}
