"use server";

import { headers } from "next/headers";
import { pageApi } from "@/lib/api/current";
import type { OperationName } from "@/lib/api/types";
import { toFailure } from "@/lib/base/errors";
import { assertJsonLimits } from "@/lib/base/json/limits";

/** The server action of every operation. Its input and outcome travel as JSON text, as at a route, which keeps any key as it is. */
export async function callAction(name: OperationName, input: string, idempotencyKey?: string): Promise<string> {
  try {
    assertJsonLimits(input, "The request");
  } catch (error) {
    return JSON.stringify({ error: toFailure(error) });
  }
  const sent = new Headers(await headers());
  if (idempotencyKey) sent.set("idempotency-key", idempotencyKey);
  return JSON.stringify(await pageApi().call(name, JSON.parse(input), sent));
}
