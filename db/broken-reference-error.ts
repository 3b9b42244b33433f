import { TeamwrightError } from "@/lib/base/errors";

/** A foreign key has refused a write: what the row belongs to is gone, or what is to be deleted has gained a row. */
export class BrokenReferenceError extends TeamwrightError {
  constructor(cause: unknown) {
    const message = "The session, team or collection has just been deleted, so nothing was stored; use another.";
    super("not_found", message, { cause });
  }
}
