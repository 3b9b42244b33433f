import type { z } from "zod";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { explainError } from "@/lib/base/explain-issue";

export const STATE_VERSION = "1.0.0";

/**
 * Reads saved state. A strict reader refuses whatever does not fit. A lenient one is for a studio session, whose team may have
 * been edited: the parts that no longer fit start afresh, and `dropped` names them.
 */
export class StateReader {
  readonly dropped: string[] = [];
  /** The parts being loaded, outermost first. */
  private readonly owners: string[] = [];

  constructor(readonly mode: "strict" | "lenient") {}

  parse<Schema extends z.ZodType>(schema: Schema, state: unknown, owner: string): z.output<Schema> {
    const parsed = schema.safeParse(state, { reportInput: true });
    if (parsed.success) return parsed.data;
    const part = this.owners.at(-1) ?? owner;
    const whose = part === owner ? owner : `${owner} of ${part}`;
    throw this.invalidState(`Invalid state format for ${whose}: ${explainError(parsed.error, "it")}.`);
  }

  invalidState(cause: string): TeamwrightError {
    return new TeamwrightError("invalid_state", `${cause} Use a state that this team saved, or start without one.`);
  }

  /** Loads one part. Returns false when a lenient reader has given it up. */
  part(owner: string, load: () => void): boolean {
    this.owners.push(owner);
    try {
      load();
      return true;
    } catch (error) {
      if (this.mode === "strict" || !isTeamwrightError(error)) throw error;
      this.dropped.push(owner);
      return false;
    } finally {
      this.owners.pop();
    }
  }
}
