import { z } from "zod";
import type { TokenDetails, Usage } from "./messages";

const NOT_A_RATE = "must be US dollars per million tokens, 0 or more";
const rateSchema = z.number(NOT_A_RATE).min(0, NOT_A_RATE).max(1_000_000, NOT_A_RATE);

/** The user's own price for a model, in US dollars per million tokens. It outranks the price list. */
export const priceSchema = z.object({
  model: z.string().trim().min(1).max(200),
  input: rateSchema,
  output: rateSchema,
  cacheRead: rateSchema.optional().describe("For prompt tokens read from the provider's cache. Absent means `input`"),
  cacheWrite: rateSchema.optional().describe("For prompt tokens written to that cache. Absent means `input`"),
});

/** The price list that the user last fetched. */
export const fetchedListSchema = z.object({
  fetchedAt: z.string().describe("In ISO form"),
  source: z.string().describe("The host that it came from"),
  models: z.int(),
});

export type Price = z.output<typeof priceSchema>;
export type FetchedList = z.output<typeof fetchedListSchema>;

/** Names match whole, in any case. */
export function findPrice(prices: Price[], model: string): Price | undefined {
  return prices.find((price) => price.model.toLowerCase() === model.toLowerCase());
}

/** The prompt's tokens by their rate. They add up to the prompt, whatever a server has reported. */
export function promptParts(usage: Usage, details: TokenDetails = {}): Record<"plain" | "read" | "written", number> {
  const within = (tokens: number | undefined, most: number): number => Math.max(0, Math.min(tokens ?? 0, most));
  const read = within(details.cache_read_tokens, usage.prompt_tokens);
  const written = within(details.cache_write_tokens, usage.prompt_tokens - read);
  return { plain: usage.prompt_tokens - read - written, read, written };
}

/** Thinking is among the completion's tokens, and costs what they do. */
export function costAt(price: Price, usage: Usage, details?: TokenDetails): number {
  const { input, output, cacheRead = input, cacheWrite = input } = price;
  const { plain, read, written } = promptParts(usage, details);
  return (plain * input + read * cacheRead + written * cacheWrite + usage.completion_tokens * output) / 1_000_000;
}
