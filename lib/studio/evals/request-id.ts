import { hash } from "node:crypto";
import { newId } from "@/db/database";
import type { Requester } from "../runs/run-request";

/**
 * The id of something that a request makes. With an idempotency key it is the same for each repeat of the request, so the
 * database stores the thing once. `place` tells apart the things of one request.
 */
export function idFor({ caller, idempotencyKey }: Requester, ...place: (string | number)[]): string {
  return idempotencyKey ? hash("sha256", JSON.stringify([caller.id, idempotencyKey, place])).slice(0, 24) : newId();
}
