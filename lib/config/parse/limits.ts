import { TeamwrightError } from "@/lib/base/errors";

export const MAX_FILE_BYTES = 10 * 1024 * 1024;
export const MAX_DEPTH = 100;

export function tooDeep(name: string): TeamwrightError {
  return new TeamwrightError(
    "invalid_file",
    `${name} is nested more than ${MAX_DEPTH} levels deep, which no team needs; check that it is the right file.`,
  );
}

/** Goes no further down than the limit, so neither a cycle nor any depth can overflow the stack. */
export function assertShallow(value: unknown, name: string, depth = 1): void {
  if (typeof value !== "object" || value === null) return;
  if (depth > MAX_DEPTH) throw tooDeep(name);
  for (const item of Object.values(value)) assertShallow(item, name, depth + 1);
}
