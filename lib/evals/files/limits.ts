import { maxJsonValues } from "@/lib/base/json/limits";

/** Of a file, and of the cases that it gives. */
export const MAX_CASE_FILE_BYTES = 25 * 1024 * 1024;

/** The thread that serves runs builds each of them. */
export function maxCaseValues(): number {
  return 10 * maxJsonValues();
}
