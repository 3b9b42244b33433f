// Fields that several model kinds share.

import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { isWebAddress, withoutEndSlashes } from "@/lib/base/web-address";
import type { Reporter } from "../../kind";

export const httpUrlSchema = z.string().refine((text) => text === "" || isWebAddress(text), {
  error: "must be a full address, such as http://localhost:11434/v1",
});

/** The address that the file chose. The vendor's own address does not count, even when the file spells it out. */
export function chosenAddress(written: string | undefined, vendorAddress: string): string | undefined {
  return written && withoutEndSlashes(written) !== vendorAddress ? written : undefined;
}

const REQUEST_PATHS = {
  openai: /\/((chat\/)?completions|responses|embeddings)\/*(\?.*)?$/s,
  anthropic: /\/v1\/messages\/*(\?.*)?$/s,
  ollama: /\/(api\/(chat|generate|tags)|v1\/chat\/completions)\/*$/,
};

type RequestProtocol = keyof typeof REQUEST_PATHS;

/** The base of an address that ends in the path of a request. Undefined for any other address. */
export function withoutRequestPath(address: string, protocol: RequestProtocol): string | undefined {
  const base = address.replace(REQUEST_PATHS[protocol], "");
  return base !== address && isWebAddress(base) ? base : undefined;
}

export function checkBaseUrl(address: string | undefined, protocol: RequestProtocol, report: Reporter): void {
  const base = address && withoutRequestPath(address, protocol);
  if (!base) return;
  const field = protocol === "ollama" ? "host" : "base_url";
  const remedy = base.includes("/openai/deployments/") ? "use the kind “Azure OpenAI” for it" : `shorten it to ${base}`;
  report.warning([field], `The address ends in the path of a request, which would be added again; ${remedy}.`);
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

export const extraBodySchema = jsonObjectSchema
  .optional()
  .meta(advanced("Extra request fields", 'JSON that is added to every request as it is, such as {"top_k": 40}.'));

/** Headers and request fields that the form does not know. `extra_headers` is their name in the vendors' Python SDKs. */
export const passThroughShape = {
  default_headers: headersSchema,
  extra_headers: z.record(z.string(), z.string()).optional().meta({ widget: "hidden" }),
  extra_body: extraBodySchema,
};

/** Any text, because a newer model may take a value that is not known here. */
export function effortSchema(examples: string) {
  return z
    .string()
    .optional()
    .meta({
      ...sampling("Reasoning effort", `How much the model thinks: ${examples}.`),
      placeholder: "The model's default",
    });
}

/** Tells which of these fields are set, since Python's clients disregard them. */
export function ignoredByPython(config: JsonObject, names: string[]): string | undefined {
  const set = names.filter((name) => (config[name] ?? null) !== null);
  return set.length
    ? `Python ignores a model's ${set.join(", ")}; set that in your Python code if it is needed.`
    : undefined;
}

export const timeoutAndRetriesShape = {
  timeout: z
    .number()
    .min(0)
    .optional()
    .meta(
      advanced(
        "Timeout",
        "How many seconds the server may send nothing. Empty or 0 means 600 before the reply starts and 120 after.",
      ),
    ),
  max_retries: z.int().min(0).optional().meta(advanced("Retries", "Empty means 2.")),
};

function habit(title: string, reason: string) {
  const description = `${reason} With “auto”, this starts when the server asks for it.`;
  return z.enum(["auto", "always", "never"]).default("auto").meta({ title, description, group: "Server habits" });
}

/** Ways in which a request can depart from AutoGen's to suit a server. Python ignores these keys. */
export const habitShape = {
  use_responses: habit("Use the Responses API", "OpenAI's current models take tools only there."),
  names_in_text: habit("Name speakers in the text only", "Mistral refuses a name field."),
  alternate_turns: habit("Make turns alternate", "Some models take only user and assistant by turns."),
  system_as_user: habit("Send instructions as the user", "Some models have no system role."),
  return_reasoning: habit("Send reasoning back", "DeepSeek wants its earlier reasoning in tool turns."),
  use_max_completion_tokens: habit("Send the limit as max_completion_tokens", "Reasoning models refuse max_tokens."),
  omit_sampling: habit("Leave out temperature and the like", "Some models take no sampling settings."),
  top_p_alone: habit("Leave out temperature beside top p", "Some models take only one of the two."),
  omit_stream_options: habit("Leave out stream_options", "Some servers refuse to be asked for usage."),
  format_in_text: habit("Ask for JSON in words", "Some servers cannot enforce an output format."),
  omit_refused: z.enum(["auto", "never"]).default("auto").meta({
    title: "Leave out refused settings",
    description: "With “auto”, a setting that the server refuses is left out, and the timeline says so.",
    group: "Server habits",
  }),
};

export type SettableHabit = keyof typeof habitShape;
export type HabitSettings = Partial<Record<SettableHabit, "auto" | "always" | "never">>;
