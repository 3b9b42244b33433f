import { TeamwrightError } from "@/lib/base/errors";

/** A step's tool failed. It fails the run, unless a graph has an edge that takes the error. */
export class StepFailure extends TeamwrightError {
  constructor(
    /** The step's name. */
    readonly step: string,
    /** What the tool said, which is the step's message when an edge takes the error. */
    readonly reason: string,
  ) {
    super("run_failed", `The step “${step}” failed: ${reason}`);
  }
}

export function isStepFailure(error: unknown): error is StepFailure {
  return error instanceof Error && "step" in error && "reason" in error;
}
