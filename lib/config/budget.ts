import { z } from "zod";
import { type Component, extensionOf } from "./component";

const NOT_DOLLARS = "must be an amount of US dollars above 0; correct it, or remove it for no limit";
const NOT_TOKENS = "must be a whole number of tokens above 0; correct it, or remove it for no limit";
const NOT_CALLS = "must be a whole number of calls above 0; correct it, or remove it";

/** The model calls in one run of a team that has no limit of its own on turns or messages. */
export const DEFAULT_CEILING = 300;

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
    max_model_calls: z
      .int(NOT_CALLS)
      .positive(NOT_CALLS)
      .nullish()
      .meta({
        title: "Model calls per run",
        description: `If this is empty, a team with no limit on its turns or messages stops at ${DEFAULT_CEILING}.`,
      }),
  },
  "must be an object with only max_cost_usd, max_tokens and max_model_calls",
);

export type Budget = z.output<typeof budgetSchema>;

/** `"teamwright": {"budget": …}` on the outermost envelope. A limit in `override` replaces the team's, and null lifts it. */
export function budgetOf(root: Component, override: Budget = {}): Budget {
  return { ...budgetSchema.safeParse(extensionOf(root).budget).data, ...override };
}
