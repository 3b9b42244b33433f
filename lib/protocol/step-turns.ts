// How a step's turn is recognised in a run's events and journal.
import type { Message } from "./messages";

/** The metadata of the message in which a step says its result. */
export const STEP_RESULT = { teamwright: "step_result" };

export function isStepResult({ metadata }: Message): boolean {
  return metadata?.teamwright === STEP_RESULT.teamwright;
}

export function attemptPlace(index: number): string {
  return `attempt${index}`;
}

/** For a key within an attempt of a step: how the keys of all the attempts of that turn begin. */
export function attemptsAround(key: string): string | undefined {
  return /^.*\/attempt(?=\d+\/)/s.exec(key)?.[0];
}

/** The last part of the key of the message that a step leaves when an edge takes its error. */
export const STEP_ERROR = "error";
