import mime from "mime";
import type { ToolFile } from "@/lib/protocol/messages";
import { MAX_FILES, resultFileBytes } from "./limits";
import { type Listing, listWorkFiles, readWorkFile } from "./work-files";

/** The files written since `before` was listed. Those beyond the limits stay in the folder, and a notice names them. */
export async function changedFiles(
  folder: string,
  before: Listing,
  onNotice: (text: string) => void,
): Promise<ToolFile[]> {
  const changed = [...(await listWorkFiles(folder))].filter(([name, mark]) => before.get(name) !== mark);
  const files: ToolFile[] = [];
  const left: string[] = [];
  const { each, inAll } = resultFileBytes();
  let room = inAll;
  for (const [name] of changed) {
    const bytes = files.length < MAX_FILES ? await readWorkFile(folder, name, Math.min(room, each)) : undefined;
    if (bytes)
      files.push({ name, mediaType: mime.getType(name) ?? "application/octet-stream", data: bytes.toString("base64") });
    else left.push(name);
    room -= bytes?.length ?? 0;
  }
  if (left.length) {
    const which = left.length === 1 ? left[0] : `${left[0]} and ${left.length - 1} more`;
    onNotice(`The result has no room for ${which}, which stayed in the work folder.`);
  }
  return files;
}
