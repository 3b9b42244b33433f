import { randomBytes } from "node:crypto";
import { existsSync, linkSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";

/** The random text kept in a file that only its owner can read. It is made on first use. */
export function readOrCreateRandom(path: string): string {
  if (!existsSync(path)) {
    // Linked into place whole, so that two processes starting together end up with the same value.
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, `${randomBytes(32).toString("base64url")}\n`, { mode: 0o600 });
    try {
      linkSync(draft, path);
    } catch (error) {
      if (systemCodeOf(error) !== "EEXIST") writeFileSync(path, readFileSync(draft), { mode: 0o600, flag: "wx" });
    } finally {
      rmSync(draft);
    }
  }
  const value = readFileSync(path, "utf8").trim();
  if (!value) throw new TeamwrightError("unavailable", `${path} is empty; restore it, or delete it to get a new one.`);
  return value;
}
