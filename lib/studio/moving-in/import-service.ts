import { createWriteStream } from "node:fs";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { TeamwrightError } from "@/lib/config/errors";
import type { ImportReport } from "@/lib/config/import-report";
import type { Grant } from "../team-service";
import type { Importer, ImporterParts } from "./importer";

/** Brings teams, galleries and AutoGen Studio's databases in. Repeating an import adds only what is new. */
export class ImportService {
  constructor(private readonly parts: ImporterParts) {}

  async file(bytes: Uint8Array, name: string, grant: Grant): Promise<ImportReport> {
    return (await this.importer(grant)).takeFile(bytes, name);
  }

  async database(path: string, grant: Grant): Promise<ImportReport> {
    return (await this.importer(grant)).takeDatabase(path, path);
  }

  /** Its teams are reviewed before they first run. */
  async uploadedDatabase(chunks: AsyncIterable<Uint8Array>, name: string): Promise<ImportReport> {
    const folder = await mkdtemp(join(tmpdir(), "teamwright-"));
    try {
      const path = join(folder, "upload.db");
      await pipeline(chunks, createWriteStream(path));
      return await (await this.importer("nothing")).takeDatabase(path, name);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  /** The databases in AutoGen Studio's default folder. Each of its releases has one of its own. */
  async databasesAtHome(): Promise<string[]> {
    const folder = join(homedir(), ".autogenstudio");
    const names = await readdir(folder).catch(() => []);
    return names
      .filter((name) => /^autogen\d+\.db$/.test(name))
      .sort()
      .map((name) => join(folder, name));
  }

  async fromHome(path: string): Promise<ImportReport> {
    if ((await this.databasesAtHome()).includes(path)) return this.database(path, "nothing");
    throw new TeamwrightError("not_found", `${path} is no longer there; drop the database on the page instead.`);
  }

  private async importer(grant: Grant): Promise<Importer> {
    return new (await import("./importer")).Importer(this.parts, grant);
  }
}
