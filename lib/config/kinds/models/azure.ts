import { z } from "zod";
import { textOf } from "../../component";
import { componentSchema } from "../../fields";
import { defineKind } from "../../kind";
import { DEFAULT_MODELS } from "./default-models";
import { advanced, httpUrlSchema, keySchema, modelNameSchema } from "./fields";
import { chatCompletionsShape, fillChatCompletions, upgradeChatCompletions } from "./openai";

const PROVIDER = "autogen_ext.models.openai.AzureOpenAIChatCompletionClient";

export const AZURE_API_VERSION = "2024-10-21";
export const AZURE_TOKEN = "AZURE_OPENAI_AD_TOKEN";
/** In the order in which Azure's own library takes them. */
export const AZURE_SECRETS = [AZURE_TOKEN, "AZURE_OPENAI_API_KEY"];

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
      description: "Empty means AZURE_OPENAI_ENDPOINT.",
      placeholder: "https://my-resource.openai.azure.com",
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
      .meta({ ...advanced("Token provider"), slot: ["token_provider"] }),
  }),
  starter: { model: DEFAULT_MODELS.openai, api_version: AZURE_API_VERSION },
  summary: (config) => textOf(config.azure_deployment) ?? textOf(config.model),
  check(config, report) {
    if (config.azure_ad_token_provider) {
      report.error(
        ["azure_ad_token_provider"],
        `Teamwright cannot sign in to Azure by itself; remove the token provider, and give the model a key or set ${AZURE_TOKEN} to the token from “az account get-access-token --resource https://cognitiveservices.azure.com”.`,
      );
    }
    if (config.api_key && config.azure_ad_token) {
      report.warning(["api_key"], "This model has both a key and a token, and only the token is sent; remove one.");
    }
  },
  endpoint: (config) => ({
    address: config.azure_endpoint,
    defaultKey: config.api_key || config.azure_ad_token ? undefined : AZURE_SECRETS,
  }),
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
  help: `Kept and exported as it is. To run the team here, remove it and give the model a key, or set ${AZURE_TOKEN}.`,
  icon: "key-round",
  schema: z.object({}),
  runnable: false,
});
