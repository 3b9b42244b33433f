import { type DocumentContent, MAX_FILE_BYTES, readDocument } from "@/lib/config/io/read-document";
import { assertFileSize } from "@/lib/config/parse/parse-document";
import { readInThread } from "@/lib/documents/thread";

/** A smaller file is parsed sooner than a thread starts. */
const MOST_BYTES_IN_PLACE = 64 * 1024;

/** The JSON or YAML of a team or a gallery. A large file takes seconds, so a thread does the work. */
export async function readTeamFile(bytes: Uint8Array, name: string): Promise<DocumentContent> {
  assertFileSize(bytes.length, name, MAX_FILE_BYTES);
  if (bytes.length <= MOST_BYTES_IN_PLACE) return readDocument(bytes, name);
  const { json, notes } = await readInThread<{ json: string; notes: string[] }>("team-file-worker", { bytes, name });
  return { value: JSON.parse(json), notes };
}
