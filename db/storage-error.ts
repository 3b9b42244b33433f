import { DrizzleQueryError } from "drizzle-orm/errors";
import { TeamwrightError } from "@/lib/base/errors";

/** The database cannot be used for now. What was stored before is whole, and the same call may succeed later. */
export class StorageError extends TeamwrightError {
  /** `fault` stays the same through one outage, in which the driver's words may change. */
  constructor(
    message: string,
    cause: unknown,
    readonly fault = message,
  ) {
    super("unavailable", message, { cause });
  }
}

/** Drizzle's wrapper quotes the statement and its values, which are users' texts. */
export function driverErrorOf(error: unknown): unknown {
  return error instanceof DrizzleQueryError ? error.cause : error;
}
