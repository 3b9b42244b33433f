// How a page reads, as the caller who asked for it.
import { headers } from "next/headers";
import { pageApi } from "@/lib/api/current";
import type { AnswerOf, InputOf, OperationName } from "@/lib/api/types";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";

export async function load<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<AnswerOf<Name>> {
  const outcome = await pageApi().call(name, input, await headers());
  if (outcome.error) throw new TeamwrightError(outcome.error.code, outcome.error.message);
  return outcome.value;
}

/** Undefined for a thing that does not exist. */
export function find<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
): Promise<AnswerOf<Name> | undefined> {
  return load(name, input).catch((error: unknown) => {
    if (isTeamwrightError(error) && error.code === "not_found") return undefined;
    throw error;
  });
}
