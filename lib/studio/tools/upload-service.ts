import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import type { Database } from "@/db/database";
import { expectUseOfUpload, findUpload, insertUpload } from "@/db/tools/uploads";
import { TeamwrightError } from "@/lib/base/errors";
import { baseName, MAX_UPLOAD_BYTES, uploadReference } from "@/lib/base/file-reference";
import { writeWhole } from "@/lib/files/write-whole";
import { uploadPath } from "@/lib/tools/sql/locate-file";

export interface Upload {
  /** What the config's field holds. */
  reference: string;
  /** What had to be assumed to read the file. */
  notes: string[];
}

/** The data files that tools read. Each is stored once, under the hash of its content. */
export class UploadService {
  /** With a `shared` database they are stored there, and the data folder has copies. */
  constructor(
    private readonly appdir: string,
    private readonly database: Database,
    private readonly shared?: Database,
  ) {}

  /** Takes a CSV or SQLite file, and refuses one that a tool could not read. */
  async store(fileName: string, bytes: Uint8Array): Promise<Upload> {
    const name = baseName(fileName).replace(/\s+/g, " ").trim().slice(-120) || "data.csv";
    if (bytes.length > MAX_UPLOAD_BYTES) {
      const message = `${name} is larger than ${MAX_UPLOAD_BYTES / 1024 / 1024} MB; give the path of a SQLite file instead.`;
      throw new TeamwrightError("too_large", message);
    }
    const { notesOnFile } = await import("@/lib/tools/sql/file");
    const notes = await notesOnFile(bytes, name);
    const id = createHash("sha256").update(bytes).digest("hex").slice(0, 32);
    await expectUseOfUpload(this.database, id);
    await (this.shared ? insertUpload(this.shared, id, Buffer.from(bytes)) : this.write(id, bytes));
    return { reference: uploadReference(id, name), notes };
  }

  /** Brings into the data folder an upload that is only in the database. */
  async fetch(id: string): Promise<void> {
    if (!this.shared || existsSync(uploadPath(this.appdir, id))) return;
    const bytes = await findUpload(this.shared, id);
    if (bytes) await this.write(id, bytes);
  }

  private async write(id: string, bytes: Uint8Array): Promise<void> {
    const path = uploadPath(this.appdir, id);
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeWhole(path, bytes, 0o600);
  }
}
