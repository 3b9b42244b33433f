import type { Failure, Outcome } from "@/lib/base/errors";

/** Why a deletion failed, if it did. What another tab has deleted first is gone all the same, so that is no failure. */
export async function deleted(pending: Promise<Outcome<unknown>>): Promise<Failure | undefined> {
  const { error } = await pending;
  return error?.code === "not_found" ? undefined : error;
}
