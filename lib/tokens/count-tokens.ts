// A vocabulary takes a third of a second and tens of megabytes, so each is loaded when it is first asked for. It is
// required, not imported, because a run is replayed without yielding to the event loop.
import { createRequire } from "node:module";

type Tokenizer = typeof import("gpt-tokenizer/encoding/cl100k_base");

const O200K_MODELS = /^(ft:)?(o[134]($|-)|gpt-5|gpt-4\.[15]|(chat)?gpt-4o|gpt-oss)/;

/** Letters, spaces or signs in a row, which the tokenizer takes as one word at a cost of its length squared. */
const RUN = /[\p{L}\p{M}]{1,500}|\s{1,500}|[^\s\p{L}\p{N}]{1,500}/gu;
const LONGEST_RUN = 500;

/** Counting costs about as much for one token as for this many characters. */
const CHARACTERS_PER_UNIT = 8;
/** Ordinary text that fills a window of 128,000 tokens takes a little less. */
const EXACT_UNITS = 220_000;
const SLICE_LENGTH = 1000;
const SAMPLED_SHARE = 1 / 32;
/** An estimate that is too low would overfill the model's window. */
const ESTIMATE_MARGIN = 1.03;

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

/** Infinite for a text of more than `limit` tokens, which is not read to its end. */
function countUpTo(limit: number, text: string, tokenizer: Tokenizer): number {
  let total = 0;
  for (const part of partsOf(text)) {
    // Text that spells a special token is only text.
    const count = tokenizer.isWithinTokenLimit(part, limit - total, { disallowedSpecial: new Set() });
    if (count === false) return Number.POSITIVE_INFINITY;
    total += count;
  }
  return total;
}

/** Counts evenly spaced slices of all that it is given, and takes the rest to be like them. */
function estimatorWith(tokenizer: Tokenizer): (text: string) => number {
  let [seenBytes, sampledBytes, sampledTokens] = [0, 0, 0];
  return (text) => {
    const before = seenBytes;
    for (let start = 0; start < text.length; start += SLICE_LENGTH) {
      const slice = text.slice(start, start + SLICE_LENGTH);
      const bytes = Buffer.byteLength(slice);
      seenBytes += bytes;
      if (sampledBytes <= seenBytes * SAMPLED_SHARE) {
        sampledBytes += bytes;
        sampledTokens += countUpTo(Number.POSITIVE_INFINITY, slice, tokenizer);
      }
    }
    return text ? Math.ceil(((seenBytes - before) * sampledTokens * ESTIMATE_MARGIN) / sampledBytes) : 0;
  };
}

/**
 * Counts as tiktoken does for this model. A model that it does not know gets GPT-4's vocabulary, as in AutoGen.
 * Counting stops once a text is known to be over `limit`, and that text counts as infinite. The engine cannot pause
 * here, so one counter is exact for a fixed amount of work and estimates from then on.
 */
export function tokenCounterFor(model: string, limit = Number.POSITIVE_INFINITY): (text: string) => number {
  const encoding = O200K_MODELS.test(model) ? "o200k_base" : "cl100k_base";
  let tokenizer: Tokenizer | undefined;
  let estimate: ((text: string) => number) | undefined;
  let unitsLeft = EXACT_UNITS;
  return (text) => {
    tokenizer ??= createRequire(import.meta.url)(`gpt-tokenizer/encoding/${encoding}`) as Tokenizer;
    const room = unitsLeft - text.length / CHARACTERS_PER_UNIT;
    if (room > 0) {
      const count = countUpTo(Math.min(limit, room), text, tokenizer);
      unitsLeft = room - Math.min(count, limit, room);
      if (Number.isFinite(count) || limit <= room) return count;
    }
    estimate ??= estimatorWith(tokenizer);
    return estimate(text);
  };
}
