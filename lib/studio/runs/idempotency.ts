import { hash } from "node:crypto";
import type { Database } from "@/db/database";
import { findIdempotencyKey, type IdempotencyKey } from "@/db/runs/idempotency-keys";
import type { Caller } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import type { Requester, RunRequest } from "./run-request";

const LONGEST_KEY = 255;

const hashOf = (data: string | Uint8Array): string => hash("sha256", data, "base64url");

/** What the user has allowed is left out, so that a request may be repeated with more, and so is how the answer is sent. */
function fingerprintOf({ allow: _, ...request }: RunRequest): string {
  const files = request.kind === "task" ? request.files?.map(({ name, bytes }) => [name, hashOf(bytes)]) : undefined;
  return hashOf(JSON.stringify({ ...request, files, isAnswerStreamed: undefined }));
}

export function callersFingerprintOf(caller: Caller, request: RunRequest): string {
  return hashOf(JSON.stringify([caller.id, fingerprintOf(request)]));
}

/** `place` is the request's among those that came together. */
export function idempotencyKeyOf(
  request: RunRequest,
  { caller, idempotencyKey: key }: Requester,
  place: number,
): IdempotencyKey | undefined {
  if (!key) return undefined;
  if (key.length > LONGEST_KEY)
    throw new TeamwrightError(
      "bad_request",
      `The Idempotency-Key is over ${LONGEST_KEY} characters; use a shorter one.`,
    );
  return { key: hashOf(JSON.stringify([caller.id, key, place])), request: fingerprintOf(request) };
}

/** The id of the run that an earlier request with this key started. */
export async function findStartedRun(database: Database, wanted: IdempotencyKey): Promise<string | undefined> {
  const found = await findIdempotencyKey(database, wanted.key);
  if (!found || found.request === wanted.request) return found?.runId;
  throw new TeamwrightError(
    "conflict",
    `This Idempotency-Key started run ${found.runId} with a different request; use a new key for a new request.`,
  );
}
