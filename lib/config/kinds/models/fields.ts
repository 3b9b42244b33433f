// Fields that several model kinds share.
import { z } from "zod";
import { isWebAddress } from "../../web-address";

export const httpUrlSchema = z.string().refine((text) => text === "" || isWebAddress(text), {
  error: "must be a full address, such as http://localhost:11434/v1",
});

/** The vendor's own address is no choice of the file's, even when the file spells it out. */
export function chosenAddress(written: string | undefined, vendorAddress: string): string | undefined {
  return written && written.replace(/\/+$/, "") !== vendorAddress ? written : undefined;
}

function inGroup(group: string): (title: string, description?: string) => z.GlobalMeta {
  return (title, description) => ({ title, description, group });
}

export const sampling = inGroup("Sampling");
export const advanced = inGroup("Advanced");

export const modelNameSchema = z.string().min(1).meta({ title: "Model name" });

export function keySchema(description: string) {
  return z.string().optional().meta({ title: "API key", description, widget: "secret" });
}

export const headersSchema = z.record(z.string(), z.string()).optional().meta(advanced("Headers"));

export const patienceShape = {
  timeout: z
    .number()
    .min(0)
    .optional()
    .meta(
      advanced("Timeout", "Seconds of silence to bear. Empty or 0 means 600 before the reply starts and 120 after."),
    ),
  max_retries: z.int().min(0).optional().meta(advanced("Retries", "Empty means 2.")),
};

function habit(title: string, reason: string) {
  const description = `${reason} With “auto”, this starts when the server asks for it.`;
  return z.enum(["auto", "always", "never"]).default("auto").meta({ title, description, group: "Server habits" });
}

/** Ways in which a request can depart from AutoGen's to suit a server. Python ignores these keys. */
export const habitShape = {
  names_in_text: habit("Name speakers in the text only", "Mistral refuses a name field."),
  alternate_turns: habit("Make turns alternate", "Some models take only user and assistant by turns."),
  system_as_user: habit("Send instructions as the user", "Some models have no system role."),
  return_reasoning: habit("Send reasoning back", "DeepSeek wants its earlier reasoning in tool turns."),
  use_max_completion_tokens: habit("Send the limit as max_completion_tokens", "Reasoning models refuse max_tokens."),
  omit_sampling: habit("Leave out temperature and the like", "Some models take no sampling settings."),
  top_p_alone: habit("Leave out temperature beside top p", "Some models take only one of the two."),
  omit_stream_options: habit("Leave out stream_options", "Some servers refuse to be asked for usage."),
  format_in_text: habit("Ask for JSON in words", "Some servers cannot enforce an output format."),
};

export type Habit = keyof typeof habitShape;
export type HabitSettings = Partial<Record<Habit, "auto" | "always" | "never">>;
