import { countTokens } from "gpt-tokenizer/encoding/cl100k_base";
import { expect, test } from "vitest";
import { tokenCounterFor } from "./count-tokens";

const page = Array.from({ length: 700 }, (_, line) => `Order ${line} was sent to the customer on Tuesday.\n`).join("");
const pageTokens = countTokens(page);

test("a full window of 128,000 tokens is counted exactly, and what follows is estimated a little high", () => {
  const count = tokenCounterFor("gpt-4");
  const counts = Array.from({ length: 60 }, () => count(page));
  expect(new Set(counts.slice(0, Math.ceil(128_000 / pageTokens)))).toEqual(new Set([pageTokens]));
  expect(counts.at(-1)).toBeGreaterThan(pageTokens);
  expect(counts.at(-1)).toBeLessThan(pageTokens * 1.06);
});

test("one huge text is estimated, and leaves later ones exact", () => {
  const count = tokenCounterFor("gpt-4");
  const share = count(page.repeat(100)) / (100 * pageTokens);
  expect(share).toBeGreaterThan(1);
  expect(share).toBeLessThan(1.06);
  expect(count(page)).toBe(pageTokens);
});
