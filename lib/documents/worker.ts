import { parseDocument } from "./parse-document";
import { answerWith } from "./thread";

await answerWith(parseDocument);
