import type { JsonObject } from "@/lib/base/json";
import { readSpec, readsQuickly, SPEC_NAME } from "@/lib/config/openapi/spec";
import { readInThread } from "@/lib/documents/thread";

/** Each run fetches its spec again, and a large one takes seconds to turn into JSON. */
let latest: { text: string; json: string } | undefined;

/** A large spec in YAML, or in JSON with comments, is turned into plain JSON in a thread. */
export async function readFetchedSpec(text: string, signal: AbortSignal): Promise<JsonObject> {
  if (latest?.text !== text) {
    if (readsQuickly(text)) return readSpec(text);
    const json = await readInThread<string>("spec-worker", { bytes: Buffer.from(text), name: SPEC_NAME }, signal);
    latest = { text, json };
  }
  return readSpec(latest.json);
}
