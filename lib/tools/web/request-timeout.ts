import { isTeamwrightError, messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { timerDelay } from "@/lib/sandbox/limits";

interface Limit {
  /** Who is asked, as the start of a sentence. */
  subject: string;
  seconds: number;
  signal: AbortSignal;
}

/** Runs a request and the reading of its answer under one time limit, and words a failure of the connection. */
export async function withRequestTimeout<Value>(
  { subject, seconds, signal }: Limit,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const deadline = AbortSignal.timeout(Math.ceil(timerDelay(seconds)));
  try {
    return await work(AbortSignal.any([signal, deadline]));
  } catch (error) {
    if (isTeamwrightError(error)) throw error;
    const message = deadline.aborted
      ? `${subject} did not answer in full within ${seconds} s; try again later.`
      : `${subject} could not be read (${systemCodeOf(error) ?? messageOf(error)}); check the address, or try again later.`;
    throw new TeamwrightError("unavailable", message, { cause: error });
  }
}
