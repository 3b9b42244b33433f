import { z } from "zod";
import { type Component, textOf } from "./component";
import { isObject, type JsonObject } from "./json";

export const modelInfoSchema = z.looseObject({
  vision: z.boolean().optional(),
  function_calling: z.boolean().optional(),
  json_output: z.boolean().optional(),
  family: z.string().optional(),
  structured_output: z.boolean().optional(),
  multiple_system_messages: z.boolean().nullish(),
});

export type ModelInfo = {
  vision: boolean;
  function_calling: boolean;
  json_output: boolean;
  family: string;
  structured_output: boolean;
  multiple_system_messages: boolean;
};

/** What a model that we know nothing about is taken to do. One system message is what every server accepts. */
const ASSUMED: ModelInfo = {
  vision: false,
  function_calling: true,
  json_output: true,
  family: "unknown",
  structured_output: true,
  multiple_system_messages: false,
};

/** The names that AutoGen 0.7.5's OpenAI client takes without `model_info`, and how each departs from a full model. */
const KNOWN: [name: RegExp, family: string, differences?: Partial<ModelInfo>][] = [
  [/^gpt-5(-mini|-nano)?(-2025-08-07)?$/, "gpt-5"],
  [/^gpt-4\.1(-mini|-nano)?(-2025-04-14)?$/, "gpt-41"],
  [/^gpt-4o(-2024-11-20|-2024-08-06|-mini|-mini-2024-07-18)?$/, "gpt-4o"],
  [/^o4-mini(-2025-04-16)?$/, "o4"],
  [/^o3(-2025-04-16)?$/, "o3"],
  [/^o3-mini(-2025-01-31)?$/, "o3", { vision: false }],
  [/^o1(-2024-12-17|-preview|-preview-2024-09-12)?$/, "o1", { vision: false, json_output: false }],
  [/^gpt-4-turbo(-2024-04-09)?$/, "gpt-4", { structured_output: false }],
  [/^gpt-4(-32k)?(-0613)?$/, "gpt-4", { vision: false, structured_output: false }],
  [/^gpt-3\.5-turbo(-0125|-1106|-0613|-16k)?$/, "gpt-35", { vision: false, structured_output: false }],
];

export function knownModelInfo(model: string): ModelInfo | undefined {
  const [, family, differences] = KNOWN.find(([name]) => name.test(model)) ?? [];
  return family ? { ...ASSUMED, vision: true, multiple_system_messages: true, family, ...differences } : undefined;
}

/** What the config says of its model, else what its name tells, else what is assumed. */
export function modelInfoIn(config: JsonObject): ModelInfo {
  const written = modelInfoSchema.safeParse([config.model_info, config.model_capabilities].find(isObject)).data;
  const base = knownModelInfo(textOf(config.model) ?? "") ?? ASSUMED;
  if (!written) return base;
  return {
    vision: written.vision ?? base.vision,
    function_calling: written.function_calling ?? base.function_calling,
    json_output: written.json_output ?? base.json_output,
    family: written.family ?? base.family,
    structured_output: written.structured_output ?? base.structured_output,
    multiple_system_messages: written.multiple_system_messages ?? false,
  };
}

export function modelInfoOf(client: Component): ModelInfo {
  return modelInfoIn(client.config);
}
