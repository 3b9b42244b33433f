import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { withoutEndSlashes } from "@/lib/base/web-address";
import { defineKind } from "../../kind";
import { abilitiesShape, contextWindowSchema } from "./abilities";
import { DEFAULT_MODELS } from "./default-models";
import {
  checkBaseUrl,
  extraBodySchema,
  habitShape,
  headersSchema,
  ignoredByPython,
  modelNameSchema,
  sampling,
  timeoutAndRetriesShape,
} from "./fields";
import { modelInfoForExport, upgradeModelInfo } from "./model-info";

const PROVIDER = "autogen_ext.models.ollama.OllamaChatCompletionClient";

export const OLLAMA_KEY = "OLLAMA_API_KEY";

/** Four times Ollama's default, and still about 2 GB of memory for a model of 8 billion parameters. */
export const OLLAMA_WINDOW = 16_384;

/** The address that a host stands for in Ollama's own libraries: without a scheme, the port is 11434 unless given. */
export function ollamaAddress(host: string): string | undefined {
  const hasScheme = host.includes("://");
  const text = hasScheme ? host : `http://${host.replace(/^(?=:|\/|$)/, "127.0.0.1")}`;
  if (!/^https?:/i.test(text) || !URL.canParse(text)) return undefined;
  const url = new URL(text);
  if (!hasScheme && !/^[^/]*:\d+(\/|$)/.test(host)) url.port = "11434";
  // The address that the server listens on is often left in OLLAMA_HOST, and not every system can connect to it.
  if (url.hostname === "0.0.0.0") url.hostname = "127.0.0.1";
  return url.origin + withoutEndSlashes(url.pathname);
}

export const ollamaModel = defineKind({
  provider: PROVIDER,
  aliases: ["OllamaChatCompletionClient"],
  type: "model",
  label: "Ollama",
  help: "A model that Ollama runs, through its own API. It needs no key.",
  icon: "hard-drive",
  schema: z.object({
    model: modelNameSchema,
    host: z
      .string()
      .refine((host) => ollamaAddress(host) !== undefined, { error: "must be an address, such as localhost:11434" })
      .optional()
      .meta({
        title: "Host",
        description: "Empty means OLLAMA_HOST, else this computer.",
        placeholder: "http://127.0.0.1:11434",
      }),
    options: jsonObjectSchema.optional().meta(sampling("Options", 'Such as {"temperature": 0.2, "num_ctx": 16384}.')),
    ...timeoutAndRetriesShape,
    headers: headersSchema,
    extra_body: extraBodySchema,
    ...abilitiesShape,
    context_window: contextWindowSchema("In tokens. Ollama is told to use this size. Empty leaves it to Ollama."),
    omit_refused: habitShape.omit_refused,
  }),
  starter: { model: DEFAULT_MODELS.ollama, context_window: OLLAMA_WINDOW },
  summary: (config) => textOf(config.model),
  check: (config, report) => checkBaseUrl(config.host, "ollama", report),
  endpoint: (config) => ({ address: config.host && ollamaAddress(config.host), defaultKey: OLLAMA_KEY }),
  exportNote: (config) => ignoredByPython(config, ["extra_body"]),
  upgrade: upgradeModelInfo,
  fillForExport: (config) => modelInfoForExport({ provider: PROVIDER, config }),
});
