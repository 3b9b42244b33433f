import { assertJsonLimits } from "@/lib/base/json/limits";
import { readDocument } from "@/lib/config/io/read-document";
import { answerWith } from "@/lib/documents/thread";

await answerWith(async (bytes, name) => {
  const { value, notes } = readDocument(bytes, name);
  const json = JSON.stringify(value);
  // YAML's aliases can stand for more values than the file has.
  assertJsonLimits(json, name);
  return { json, notes };
});
