import { createHash, timingSafeEqual } from "node:crypto";
import { join } from "node:path";
import { readOrCreateRandom } from "./private-file";

export function loadAccessToken(appdir: string): string {
  return process.env.TEAMWRIGHT_TOKEN?.trim() || readOrCreateRandom(join(appdir, "token"));
}

export function isSameToken(given: string, token: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(token));
}
