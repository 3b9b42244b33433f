// A vocabulary takes a third of a second and tens of megabytes, so each is loaded when it is first asked for. It is
// required, not imported, because a run is replayed without yielding to the event loop.
import { createRequire } from "node:module";

type Tokenizer = typeof import("gpt-tokenizer/encoding/cl100k_base");

const O200K_MODELS = /^(ft:)?(o[134]($|-)|gpt-5|gpt-4\.[15]|(chat)?gpt-4o|gpt-oss)/;

/** Letters, spaces or signs in a row, which the tokenizer takes as one word at a cost of its length squared. */
const RUN = /[\p{L}\p{M}]{1,500}|\s{1,500}|[^\s\p{L}\p{N}]{1,500}/gu;
const LONGEST_RUN = 500;

/** The text, cut only inside runs that are longer than any word. */
function* partsOf(text: string): Generator<string> {
  let start = 0;
  if (text.length > LONGEST_RUN) {
    for (const { 0: run, index } of text.matchAll(RUN)) {
      if (run.length < LONGEST_RUN) continue;
      yield text.slice(start, index + run.length);
      start = index + run.length;
    }
  }
  yield text.slice(start);
}

/**
 * Counts as tiktoken does for this model. A model that it does not know gets GPT-4's vocabulary, as in AutoGen.
 * Counting stops once a text is known to be over `limit`, and that text counts as infinite.
 */
export function tokenCounterFor(model: string, limit = Number.POSITIVE_INFINITY): (text: string) => number {
  const encoding = O200K_MODELS.test(model) ? "o200k_base" : "cl100k_base";
  let tokenizer: Tokenizer | undefined;
  return (text) => {
    tokenizer ??= createRequire(import.meta.url)(`gpt-tokenizer/encoding/${encoding}`) as Tokenizer;
    let total = 0;
    for (const part of partsOf(text)) {
      // Text that spells a special token is only text.
      const count = tokenizer.isWithinTokenLimit(part, limit - total, { disallowedSpecial: new Set() });
      if (count === false) return Number.POSITIVE_INFINITY;
      total += count;
    }
    return total;
  };
}
