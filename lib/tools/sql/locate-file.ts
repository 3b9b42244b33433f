import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import type { FileReference } from "@/lib/base/file-reference";
import { isWithin } from "@/lib/sandbox/folders";
import { runtimeFile } from "./runtime-file";

export function uploadPath(appdir: string, id: string): string {
  return join(appdir, "uploads", id);
}

/** The file's real path. A path on the host must not lead into the data folder, by a link or otherwise. */
export async function locateFile(reference: FileReference, appdir: string): Promise<string> {
  if (reference.source === "sample") return runtimeFile(reference.name);
  if (reference.source === "upload") {
    return realpath(uploadPath(appdir, reference.id)).catch(() => {
      throw new TeamwrightError("not_found", `The upload ${reference.name} is not in this studio; upload it again.`);
    });
  }
  const path = await realpath(reference.path).catch((error: unknown) => {
    throw new TeamwrightError("not_found", `Cannot open ${reference.path} (${systemCodeOf(error)}); check the path.`);
  });
  if (!isWithin(await realpath(appdir).catch(() => appdir), path)) return path;
  throw new TeamwrightError(
    "forbidden",
    `${reference.path} is in Teamwright's data folder, which no tool may read; choose a file elsewhere, or upload it.`,
  );
}
