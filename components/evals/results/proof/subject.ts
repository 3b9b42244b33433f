// The conversation that the proof's controls work on, and where they are shown.
import type { Check } from "@/lib/config/evals/checks";
import type { Evaluation } from "@/lib/config/evals/evaluation";

export interface ProofSubject {
  /** The conversation's last run. */
  id: string;
  /** Without them, those of the try's case. */
  checks?: Check[] | undefined;
}

export interface ProofPlace {
  sessionId: string;
  /** For a try: its result, its version there, and its address. */
  tried?: { evaluation: Evaluation; version: number; here: string };
}
