import { TeamwrightError } from "./errors";
import { readWholeNumber } from "./whole-number";

/** A limit that an environment variable can change. `docs/reference/limits.md` lists each one. */
export function limitSetting(variable: string, byDefault: number, least = 1): number {
  const limit = readWholeNumber(process.env[variable]?.trim() || byDefault);
  if (Number.isSafeInteger(limit) && limit >= least) return limit;
  throw new TeamwrightError(
    "bad_request",
    `${variable} is not a usable limit; set it to a whole number from ${least} up.`,
  );
}
