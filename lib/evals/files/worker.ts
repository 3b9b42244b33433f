import { workerData } from "node:worker_threads";
import { assertJsonLimits } from "@/lib/base/json/limits";
import { answerWith } from "@/lib/documents/thread";
import { maxCaseValues } from "./limits";
import { parseCases } from "./parse-cases";

await answerWith(async (bytes, name) => {
  const json = JSON.stringify(await parseCases(bytes, name, workerData.inputsSchema));
  assertJsonLimits(json, name, maxCaseValues());
  return json;
});
