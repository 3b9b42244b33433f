import { TeamwrightError } from "./errors";

export const MAX_DOCUMENT_BYTES = 50 * 1024 * 1024;

export function tooLargeToAdd(name: string): TeamwrightError {
  const message = `${name} is larger than ${MAX_DOCUMENT_BYTES / 1024 / 1024} MB; split it into smaller files.`;
  return new TeamwrightError("too_large", message);
}
