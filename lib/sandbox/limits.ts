import { limitSetting } from "@/lib/base/limit-setting";

export const MEGABYTE = 1024 * 1024;

/** Characters kept of each stream that a script writes. */
export const OUTPUT_LIMIT = 200_000;

/** Characters in one answer of a long-lived process. */
export const REPLY_LIMIT = 32 * MEGABYTE;

/** For the files of one tool result. */
export const MAX_FILES = 20;
export const FILE_SIZE_SETTING = "TEAMWRIGHT_MAX_RESULT_FILE_MB";

export function resultFileBytes(): { each: number; inAll: number } {
  const each = limitSetting(FILE_SIZE_SETTING) * MEGABYTE;
  return { each, inAll: 3 * each };
}

/** For Python to start, which does not count against the time that code is given. */
export const START_SECONDS = 120;

export function memoryLimitMegabytes(): number {
  return limitSetting("TEAMWRIGHT_SANDBOX_MEMORY_MB");
}

/** In milliseconds, and capped, because Node fires a timer at once if its delay exceeds 32 bits. */
export function timerDelay(seconds: number): number {
  return Math.min(seconds * 1000, 2 ** 31 - 1);
}
