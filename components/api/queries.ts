// Reading operations through TanStack Query. A query's key is the operation's name and its input.
import { QueryClient, queryOptions, skipToken, useQuery } from "@tanstack/react-query";
import type { AnswerOf, InputOf, OperationName } from "@/lib/api/types";
import { TeamwrightError } from "@/lib/base/errors";
import { call } from "./call";

declare module "@tanstack/react-query" {
  interface Register {
    defaultError: TeamwrightError;
  }
}

/**
 * The studio is often on the same computer, so the browser's being offline says nothing about it. Only the browser
 * fetches, so this client holds nothing on the server, where callers would share it.
 */
export const queryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, networkMode: "always", refetchOnReconnect: false } },
});

/** The answer, for a query's function, which has to throw a failure. */
export async function fetchAnswer<Name extends OperationName>(
  name: Name,
  input: InputOf<Name>,
  signal?: AbortSignal,
): Promise<AnswerOf<Name>> {
  const outcome = await call(name, input, { signal });
  if (outcome.error) throw new TeamwrightError(outcome.error.code, outcome.error.message);
  return outcome.value;
}

/** Without an input, nothing is fetched. */
export function operationQuery<Name extends OperationName>(name: Name, input: InputOf<Name> | undefined) {
  return queryOptions<AnswerOf<Name>>({
    queryKey: [name, input],
    queryFn: input ? ({ signal }) => fetchAnswer(name, input, signal) : skipToken,
  });
}

export function useOperation<Name extends OperationName>(name: Name, input: InputOf<Name> | undefined) {
  return useQuery(operationQuery(name, input));
}

/** Reads these operations again wherever they are shown. Call it after a change. */
export async function refetch(...names: OperationName[]): Promise<void> {
  await Promise.all(names.map((name) => queryClient.invalidateQueries({ queryKey: [name] })));
}
