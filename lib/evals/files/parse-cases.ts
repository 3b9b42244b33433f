import { decodeText } from "@/lib/base/decode-text";
import type { JsonObject } from "@/lib/base/json";
import type { CaseFile } from "@/lib/config/evals/case-file";
import { readLines } from "@/lib/documents/csv/records";

export async function parseCases(bytes: Uint8Array, name: string, _inputsSchema: JsonObject): Promise<CaseFile> {
  const cases = readLines(decodeText(bytes).text, name)
    .slice(1)
    .map(({ cells: [task = "", text] }) => ({ task, checks: text ? [{ type: "holds" as const, text }] : [] }));
  return { cases, columns: [], problems: [], notes: [] };
}
