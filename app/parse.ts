import type { z } from "zod";
import { type Failure, isTeamwrightError, TeamwrightError } from "@/lib/config/errors";
import { explainError } from "@/lib/config/explain-issue";

export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new TeamwrightError("bad_request", `In this request, ${explainError(parsed.error, "the body")}.`);
}

/** What a caller is told. An error that nobody foresaw goes to the log, and not to the caller. */
export function publicFailure(error: unknown): Failure {
  if (isTeamwrightError(error)) return { code: error.code, message: error.message };
  console.error(error);
  return { code: "internal", message: "The studio hit an unexpected error; its terminal has the details. Try again." };
}
