import { useQuery } from "@tanstack/react-query";
import type { ItemOf } from "@/lib/api/types";
import { operationQuery } from "../api/queries";

const POLL_MS = 2000;

/** Undefined until the first answer. A sign-in ends in another tab, and any run may find it expired, so this polls. */
export function useSignIns(): ItemOf<"listSignIns">[] | undefined {
  const { data, isFetched } = useQuery({
    ...operationQuery("listSignIns", {}),
    refetchInterval: POLL_MS,
    refetchOnWindowFocus: true,
  });
  return isFetched ? (data?.items ?? []) : undefined;
}
