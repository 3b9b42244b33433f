import { z } from "zod";
import { textOf } from "@/lib/base/json";
import { isWebAddress, withoutEndSlashes } from "@/lib/base/web-address";
import { componentSchema } from "../../fields";
import { defineKind } from "../../kind";
import { DEFAULT_MODELS } from "./default-models";
import { advanced, httpUrlSchema, keySchema, modelNameSchema } from "./fields";
import {
  chatCompletionsShape,
  effortRefusedByPython,
  fillChatCompletions,
  noteOnChatCompletions,
  upgradeChatCompletions,
} from "./openai";

const PROVIDER = "autogen_ext.models.openai.AzureOpenAIChatCompletionClient";

export const AZURE_API_VERSION = "2024-10-21";
export const AZURE_TOKEN = "AZURE_OPENAI_AD_TOKEN";
/** In the order in which Azure's own library takes them. */
export const AZURE_SECRETS = [AZURE_TOKEN, "AZURE_OPENAI_API_KEY"];

const AZURE_SCOPE = "https://cognitiveservices.azure.com/.default";

/** What an endpoint stands for. People paste the resource's address, its v1 address, or a whole request's. */
export function azureAddresses(endpoint: string): { resource: string; v1: string; isV1: boolean } {
  const bare = withoutEndSlashes(endpoint.replace(/[?#].*/s, ""));
  const resource = bare.replace(/\/openai\/(v1|deployments|responses)(\/.*)?$|(?<=\.azure\.com)\/openai$/, "");
  return { resource, v1: `${resource}/openai/v1`, isV1: /\/openai\/v1(\/|$)/.test(bare) };
}

export const azureModel = defineKind({
  provider: PROVIDER,
  aliases: ["AzureOpenAIChatCompletionClient", "azure_openai_chat_completion_client"],
  type: "model",
  label: "Azure OpenAI",
  help: "An OpenAI model deployed in your Azure resource.",
  icon: "cloud",
  schema: z.object({
    model: modelNameSchema,
    azure_endpoint: httpUrlSchema.optional().meta({
      title: "Endpoint",
      description: "Empty means AZURE_OPENAI_ENDPOINT. An address that ends in /openai/v1/ needs no API version.",
      placeholder: "https://my-resource.openai.azure.com/openai/v1/",
    }),
    azure_deployment: z.string().optional().meta({ title: "Deployment", description: "Empty means the model's name." }),
    api_version: z
      .string()
      .optional()
      .meta({ title: "API version", description: `Empty means OPENAI_API_VERSION, else ${AZURE_API_VERSION}.` }),
    api_key: keySchema(`Empty means ${AZURE_SECRETS.join(", else ")}.`),
    ...chatCompletionsShape,
    azure_ad_token: z
      .string()
      .optional()
      .meta({ ...advanced("Entra ID token", "Used in place of a key."), widget: "secret" }),
    azure_ad_token_provider: componentSchema
      .optional()
      .meta({ ...advanced("Token provider", "Signs in with Entra ID, in place of a key."), slot: ["token_provider"] }),
  }),
  starter: { model: DEFAULT_MODELS.openai, api_version: AZURE_API_VERSION },
  summary: (config) => textOf(config.azure_deployment) ?? textOf(config.model),
  check(config, report) {
    if (config.azure_ad_token_provider && (config.api_key || config.azure_ad_token)) {
      const field = config.api_key ? "api_key" : "azure_ad_token";
      report.warning([field], "This model signs in with Entra ID, so this is not sent; remove one of the two.");
    }
    if (config.api_key && config.azure_ad_token) {
      report.warning(["api_key"], "This model has both a key and a token, and only the token is sent; remove one.");
    }
  },
  endpoint: (config) => ({
    address: config.azure_endpoint,
    defaultKey: config.api_key || config.azure_ad_token || config.azure_ad_token_provider ? undefined : AZURE_SECRETS,
  }),
  consentItems({ azure_endpoint: endpoint, azure_ad_token_provider: provider }) {
    if (!provider || !endpoint || !isWebAddress(endpoint)) return [];
    const scopes = [provider.config.scopes ?? AZURE_SCOPE].flat().join(", ");
    return [{ action: "grant", what: `send your Azure sign-in for ${scopes} to ${new URL(endpoint).origin}` }];
  },
  refusedByPython: effortRefusedByPython,
  exportNote(config) {
    const endpoint = textOf(config.azure_endpoint) ?? "";
    const { resource } = azureAddresses(endpoint);
    const hasPath = endpoint.startsWith(`${resource}/openai`);
    const address =
      hasPath && `Python adds its own path to an Azure endpoint; change it to ${resource} in your copy of the file.`;
    return [address, noteOnChatCompletions(config)].filter(Boolean).join(" ") || undefined;
  },
  upgrade: upgradeChatCompletions,
  fillForExport: (config) => ({
    azure_endpoint: "",
    api_version: AZURE_API_VERSION,
    ...fillChatCompletions({ provider: PROVIDER, config }),
  }),
});

export const azureTokenProvider = defineKind({
  provider: "autogen_ext.auth.azure.AzureTokenProvider",
  type: "token_provider",
  label: "Azure sign-in",
  help: "Entra ID, through “az login”, a managed identity, or AZURE_CLIENT_ID and its secret (AzureTokenProvider).",
  icon: "key-round",
  schema: z.object({
    provider_kind: z
      .literal("DefaultAzureCredential", "must be DefaultAzureCredential")
      .default("DefaultAzureCredential")
      .meta({ widget: "hidden", alwaysExported: true }),
    scopes: z.array(z.string().min(1)).min(1).default([AZURE_SCOPE]).meta({ title: "Scopes", alwaysExported: true }),
  }),
  starter: {},
});
