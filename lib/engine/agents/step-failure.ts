import { TeamwrightError } from "@/lib/base/errors";

/** An error page can be long, and the call's result has all of it. */
const LONGEST_SHOWN = 1000;

/** A step's tool failed. It fails the run, unless a graph has an edge that takes the error. */
export class StepFailure extends TeamwrightError {
  constructor(
    /** The step's name. */
    readonly step: string,
    /** What the tool said, which is the step's message when an edge takes the error. */
    readonly reason: string,
    attempts = 1,
  ) {
    const shown = reason.length > LONGEST_SHOWN ? `${reason.slice(0, LONGEST_SHOWN).toWellFormed()}…` : reason;
    super("run_failed", `The step “${step}” failed${attempts > 1 ? ` ${attempts} times` : ""}: ${shown}`);
  }
}

export function isStepFailure(error: unknown): error is StepFailure {
  return error instanceof Error && "step" in error && "reason" in error;
}
