import { parseLeniently } from "@/lib/config/openapi/spec";
import { answerWith } from "@/lib/documents/thread";

await answerWith(async (bytes) => JSON.stringify(parseLeniently(bytes.toString(), Number.POSITIVE_INFINITY)));
