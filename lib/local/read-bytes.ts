import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";

const CAUSES: Record<string, string> = { ENOENT: "does not exist", EISDIR: "is a folder", EACCES: "may not be read" };

/** Reads one byte past the limit at most, which is enough to refuse the file. */
export function readBytes(path: string, maxBytes: number): Promise<Uint8Array> {
  return buffer(createReadStream(path, { end: maxBytes })).catch((error: unknown) => {
    const cause = CAUSES[systemCodeOf(error) ?? ""] ?? `cannot be read (${messageOf(error)})`;
    throw new TeamwrightError("invalid_file", `${path} ${cause}; check the path.`, { cause: error });
  });
}
