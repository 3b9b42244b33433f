import type { JsonObject } from "@/lib/base/json";
import type { CaseFile } from "@/lib/config/evals/case-file";
import { assertFileSize } from "@/lib/config/parse/parse-document";
import { readInThread } from "@/lib/documents/thread";
import { MAX_CASE_FILE_BYTES } from "./limits";

/**
 * The cases of a file, or of pasted text under a name with no extension, which may lack a header. `inputsSchema` is the
 * team's. It throws if no row gives a case.
 */
export async function readCases(bytes: Uint8Array, name: string, inputsSchema: JsonObject = {}): Promise<CaseFile> {
  assertFileSize(bytes.length, name, MAX_CASE_FILE_BYTES);
  const file = { bytes, name, inputsSchema };
  return JSON.parse(await readInThread<string>("cases-worker", file));
}
