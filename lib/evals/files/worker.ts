import { workerData } from "node:worker_threads";
import { assertJsonLimits, maxFetchedJsonValues } from "@/lib/base/json/limits";
import { answerWith } from "@/lib/documents/thread";
import { parseCases } from "./parse-cases";

await answerWith(async (bytes, name) => {
  const json = JSON.stringify(await parseCases(bytes, name, workerData.inputsSchema));
  // The thread that serves runs builds each value again.
  assertJsonLimits(json, name, maxFetchedJsonValues());
  return json;
});
