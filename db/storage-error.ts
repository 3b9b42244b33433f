import { DrizzleQueryError } from "drizzle-orm/errors";
import { TeamwrightError } from "@/lib/config/errors";

/** The database cannot be used for now. What was stored before is whole, and the same call may succeed later. */
export class StorageError extends TeamwrightError {
  constructor(message: string, cause: unknown) {
    super("unavailable", message, { cause });
  }
}

/** Drizzle's wrapper quotes the statement and its values, which are users' texts. */
export function driverErrorOf(error: unknown): unknown {
  return error instanceof DrizzleQueryError ? error.cause : error;
}
