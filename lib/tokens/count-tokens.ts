// A vocabulary takes a third of a second and tens of megabytes, so each is loaded when it is first asked for. It is
// required, not imported, because a run is replayed without yielding to the event loop.
import { createRequire } from "node:module";

type Tokenizer = typeof import("gpt-tokenizer/encoding/cl100k_base");

const O200K_MODELS = /^(ft:)?(o[134]($|-)|gpt-5|gpt-4\.[15]|(chat)?gpt-4o|gpt-oss)/;

/** Counts as tiktoken does for this model. A model that it does not know gets GPT-4's vocabulary, as in AutoGen. */
export function tokenCounterFor(model: string): (text: string) => number {
  const encoding = O200K_MODELS.test(model) ? "o200k_base" : "cl100k_base";
  let tokenizer: Tokenizer | undefined;
  return (text) => {
    tokenizer ??= createRequire(import.meta.url)(`gpt-tokenizer/encoding/${encoding}`) as Tokenizer;
    // Text that spells a special token is only text.
    return tokenizer.countTokens(text, { disallowedSpecial: new Set() });
  };
}
