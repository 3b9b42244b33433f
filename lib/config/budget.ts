import { z } from "zod";
import { type Component, extensionOf } from "./component";

const NOT_DOLLARS = "must be an amount of US dollars above 0; correct it, or remove it for no limit";
const NOT_TOKENS = "must be a whole number of tokens above 0; correct it, or remove it for no limit";

/** What one run may spend. It is strict, because a misspelt limit would limit nothing. */
export const budgetSchema = z.strictObject(
  {
    max_cost_usd: z.number(NOT_DOLLARS).positive(NOT_DOLLARS).nullish().meta({
      title: "Cost limit per run",
      description: "In US dollars. Calls to a model whose price is unknown do not count.",
    }),
    max_tokens: z.int(NOT_TOKENS).positive(NOT_TOKENS).nullish().meta({
      title: "Token limit per run",
      description: "Counts what is sent and received in every model call.",
    }),
  },
  "must be an object with only max_cost_usd and max_tokens",
);

export type Budget = z.output<typeof budgetSchema>;

/** `"teamwright": {"budget": …}` on the outermost envelope. A limit in `override` replaces the team's, and null lifts it. */
export function budgetOf(root: Component, override: Budget = {}): Budget {
  return { ...budgetSchema.safeParse(extensionOf(root).budget).data, ...override };
}
