// Reading operations through TanStack Query. A query's key is the operation's name and its input.
import { QueryClient, queryOptions, skipToken, useQuery } from "@tanstack/react-query";
import type { AnswerOf, InputOf, OperationName } from "@/lib/api/types";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { call } from "./call";

declare module "@tanstack/react-query" {
  interface Register {
    defaultError: TeamwrightError;
  }
}

const RETRY_MS = 2000;

/**
 * The studio is often on the same computer, so the browser's being offline says nothing about it. An answer is dropped
 * once nothing shows it, so what is opened again is never shown as it used to be. A read that met an
 * outage is repeated until the studio is back.
 */
export function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      queries: {
        retry: false,
        networkMode: "always",
        refetchOnReconnect: false,
        refetchOnWindowFocus: false,
        refetchInterval: ({ state }) => state.error?.code === "unavailable" && RETRY_MS,
        gcTime: 0,
      },
    },
  });
}

/** The browser's client. A render on the server has one of its own, so that callers share nothing. */
export const queryClient = createQueryClient();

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

/** For an answer that changes whenever `version` does. The last answer stays until the next has come. */
export function useVersionedOperation<Name extends OperationName>(
  name: Name,
  input: InputOf<Name> | undefined,
  version: string,
) {
  return useQuery({
    ...operationQuery(name, input),
    queryKey: [name, input, version],
    placeholderData: (last, query) => (sameJson(query?.queryKey[1], input) ? last : undefined),
  });
}

/**
 * For a list that many components show. It is read when a page first needs it, and again when another tab changes
 * something or the user comes back. If the studio does not answer, the last list stays, and so does its reference
 * while it is equal.
 */
export function useSharedOperation<Name extends OperationName>(name: Name, input: InputOf<Name>) {
  return useQuery({
    ...operationQuery(name, input),
    gcTime: Number.POSITIVE_INFINITY,
    refetchOnMount: (query) => query.getObserversCount() <= 1,
    refetchOnWindowFocus: true,
  });
}

/** Reads an operation again, whatever its input. Call it after a change. */
export async function refetch(name: OperationName): Promise<void> {
  // Invalidating alone would wait for a first request, whose answer may be from before the change.
  await queryClient.cancelQueries({ queryKey: [name] });
  await queryClient.invalidateQueries({ queryKey: [name], refetchType: "all" });
}
