import { createHash, randomUUID } from "node:crypto";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { TeamwrightError } from "@/lib/config/errors";
import { baseName, MAX_UPLOAD_BYTES, uploadReference } from "@/lib/config/file-reference";
import { uploadPath } from "@/lib/tools/sql/locate-file";

export interface Upload {
  /** What the config's field holds. */
  reference: string;
  /** What had to be assumed to read the file. */
  notes: string[];
}

/** The data files that tools read. Each is stored once, under the hash of its content. */
export class UploadService {
  constructor(private readonly appdir: string) {}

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
    const path = uploadPath(this.appdir, id);
    const partial = `${path}.${randomUUID()}`;
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(partial, bytes, { mode: 0o600 });
    await rename(partial, path);
    return { reference: uploadReference(id, name), notes };
  }
}
