// What a provider refuses in a tool beyond what all of them do: known from the model's kind and name, or learnt from a refusal.
import { textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { anthropicModel, ollamaModel } from "@/lib/config/kinds/models";
import { isKind } from "@/lib/config/registry";
import type { RefusalPattern } from "./refusal-pattern";

export type Limit =
  /** Anthropic's rule for argument names. */
  | "ascii_arguments"
  /** Gemini's rules for the names of tools and arguments. */
  | "plain_names"
  /** Ollama reads a few keywords of a property, and follows no reference. */
  | "ollama_schemas"
  | "tuple_items"
  | "short_descriptions"
  | "plain_schemas";

export type Limits = ReadonlySet<Limit>;

export const LONGEST_DESCRIPTION = 1024;

const NAMES_NOTICE = "refuses some names of tools or arguments, so it is now shown simpler ones";

/** In order: a change that loses less comes first. */
export const LIMIT_PATTERNS = new Map<Limit, RefusalPattern>([
  [
    "short_descriptions",
    {
      words: [/description.{0,80}(too long|length|exceed|1024)|too long.{0,80}description/i],
      notice: `refuses long tool descriptions, so they are now cut to ${LONGEST_DESCRIPTION} characters`,
    },
  ],
  [
    "tuple_items",
    {
      words: [/missing items|items.{0,4}(missing|is required)/i],
      notice: "refuses a list without a type for its items, so tuples are now shown with one",
    },
  ],
  ["ascii_arguments", { words: [/property keys/i], notice: NAMES_NOTICE }],
  [
    "plain_names",
    {
      words: [
        /(function|tool|parameter|argument|property)\W{1,3}(\d+\W+)?(name|key)|function_declarations\W+\d+\W+name/i,
      ],
      notice: NAMES_NOTICE,
    },
  ],
  [
    "plain_schemas",
    {
      words: [
        /(invalid|unrecognized|unsupported) (json.|tool.|function.)?schema|schema (conversion|is invalid)|input_?schema|grammar|function_declarations|function.parameters|tool parameters/i,
      ],
      notice:
        "refuses part of a tool's schema, so schemas are now sent in a plain form, with their constraints in words",
    },
  ],
]);

export function limitsOf(client: Component): Limit[] {
  const model = textOf(client.config.model) ?? "";
  if (isKind(client, ollamaModel)) return ["ollama_schemas"];
  if (isKind(client, anthropicModel) || /claude/i.test(model)) return ["ascii_arguments"];
  return /gemini/i.test(model) ? ["plain_names"] : [];
}
