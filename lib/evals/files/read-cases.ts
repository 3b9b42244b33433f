import type { JsonObject } from "@/lib/base/json";
import type { CaseFile } from "@/lib/config/evals/case-file";
import { parseCases } from "./parse-cases";

/**
 * The cases of a file, or of pasted text under a name with no extension, which may lack a header. `inputsSchema` is the
 * team's. It throws if no row gives a case.
 */
export async function readCases(bytes: Uint8Array, name: string, inputsSchema?: JsonObject): Promise<CaseFile> {
  return parseCases(bytes, name, inputsSchema ?? {});
}
