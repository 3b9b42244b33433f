import mime from "mime";
import type { ToolFile } from "@/lib/config/messages";
import { MEGABYTE } from "./limits";
import { type Listing, listWorkFiles, readWorkFile } from "./work-files";

const MOST_FILES = 20;
const MOST_BYTES = 16 * MEGABYTE;

/** The files written since `before` was listed. Those beyond the limits stay in the folder, and a notice names them. */
export async function changedFiles(
  folder: string,
  before: Listing,
  onNotice: (text: string) => void,
): Promise<ToolFile[]> {
  const changed = [...(await listWorkFiles(folder))].filter(([name, mark]) => before.get(name) !== mark);
  const files: ToolFile[] = [];
  const left: string[] = [];
  let room = MOST_BYTES;
  for (const [name] of changed) {
    const bytes = files.length < MOST_FILES ? await readWorkFile(folder, name, room) : undefined;
    if (bytes)
      files.push({ name, mediaType: mime.getType(name) ?? "application/octet-stream", data: bytes.toString("base64") });
    else left.push(name);
    room -= bytes?.length ?? 0;
  }
  if (left.length) {
    const which = left.length === 1 ? left[0] : `${left[0]} and ${left.length - 1} more`;
    onNotice(
      `A result holds ${MOST_FILES} files and ${MOST_BYTES / MEGABYTE} MB at most, so ${which} stayed in the work folder.`,
    );
  }
  return files;
}
