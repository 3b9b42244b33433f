import { z } from "zod";
import type { Usage } from "./messages";

const NOT_A_RATE = "must be US dollars per million tokens, 0 or more";
const rateSchema = z.number(NOT_A_RATE).min(0, NOT_A_RATE).max(1_000_000, NOT_A_RATE);

/** The user's own price for a model, in US dollars per million tokens. It outranks the price list. */
export const priceSchema = z.object({
  model: z.string().trim().min(1).max(200),
  input: rateSchema,
  output: rateSchema,
});

export type Price = z.output<typeof priceSchema>;

/** Names match whole, in any case. */
export function findPrice(prices: Price[], model: string): Price | undefined {
  return prices.find((price) => price.model.toLowerCase() === model.toLowerCase());
}

export function costAt(price: Price, usage: Usage): number {
  return (usage.prompt_tokens * price.input + usage.completion_tokens * price.output) / 1_000_000;
}
