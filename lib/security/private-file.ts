import { randomBytes } from "node:crypto";
import { existsSync, linkSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { makeScratch } from "@/lib/files/scratch";
import { explainNoRoom } from "@/lib/files/write-whole";

function place(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if (systemCodeOf(error) !== "EEXIST") writeFileSync(path, readFileSync(draft), { mode: 0o600, flag: "wx" });
  }
}

/** The random text kept in a file that only its owner can read. It is made on first use. */
export function readOrCreateRandom(path: string): string {
  if (!existsSync(path)) {
    // Linked into place whole, so that two processes starting together end up with the same value.
    const { folder, remove } = makeScratch(dirname(path));
    try {
      const draft = join(folder, "draft");
      writeFileSync(draft, `${randomBytes(32).toString("base64url")}\n`, { mode: 0o600, flush: true });
      place(draft, path);
    } catch (error) {
      explainNoRoom(basename(path), dirname(path))(error);
    } finally {
      remove();
    }
  }
  const value = readFileSync(path, "utf8").trim();
  if (!value) throw new TeamwrightError("unavailable", `${path} is empty; restore it, or delete it to get a new one.`);
  return value;
}
