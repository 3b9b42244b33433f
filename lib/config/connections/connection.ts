// The few facts that a person gives to connect a model, and the component that they stand for.

import { z } from "zod";
import { getAt, omit, sameJson, setAt, textOf } from "@/lib/base/json";
import { withoutEndSlashes } from "@/lib/base/web-address";
import type { Component } from "../component";
import { originOf } from "../consent/consent";
import { isForeign, markForeign, withoutForeignMark } from "../consent/foreign";
import { anthropicModel, azureModel, httpUrlSchema, ollamaModel, openAiModel } from "../kinds/models";
import { DEFAULT_MODELS } from "../kinds/models/default-models";
import { chosenContextWindow } from "../kinds/models/model-info";
import { ollamaAddress } from "../kinds/models/ollama";
import { vendorOf } from "../kinds/models/openai";
import { createComponent, isKind } from "../registry";
import { credentialFieldsOf, withoutCredential } from "../secrets/credentials";

const PROTOCOLS = {
  openai: { kind: openAiModel, addressField: "base_url" },
  azure: { kind: azureModel, addressField: "azure_endpoint" },
  anthropic: { kind: anthropicModel, addressField: "base_url" },
  ollama: { kind: ollamaModel, addressField: "host" },
};

export type Protocol = keyof typeof PROTOCOLS;
const PROTOCOL_NAMES = Object.keys(PROTOCOLS) as Protocol[];

export const connectionSchema = z.object({
  protocol: z.enum(PROTOCOL_NAMES).default("openai"),
  model: z.string().trim().min(1).meta({ title: "Model name" }),
  baseUrl: z.string().trim().pipe(httpUrlSchema).default("").meta({ title: "Address" }),
  apiKey: z.string().trim().default(""),
  contextWindow: z.int().min(1).nullish().describe("In tokens. Null clears it, and leaving it out keeps it"),
  seesImages: z.boolean().nullish().describe("Null leaves it to the model's name"),
  usesEntraId: z.boolean().optional().describe("For Azure: sign in with Entra ID in place of a key"),
  apiVersion: z.string().optional().describe("For Azure. Leaving it out keeps it"),
  /** The Library model whose key and other settings it starts from. */
  basedOn: z.string().optional(),
});

export type Connection = z.output<typeof connectionSchema>;

const ENTRA_ID: Component = {
  provider: "autogen_ext.auth.azure.AzureTokenProvider",
  component_type: "token_provider",
  config: { provider_kind: "DefaultAzureCredential", scopes: ["https://cognitiveservices.azure.com/.default"] },
};

export interface Preset extends Pick<Connection, "protocol" | "baseUrl"> {
  /** What the model's field shows while it is empty. */
  example: string;
}

export const PRESETS = {
  OpenAI: { protocol: "openai", baseUrl: "", example: DEFAULT_MODELS.openai },
  Azure: { protocol: "azure", baseUrl: "", example: "the name of your deployment" },
  Anthropic: { protocol: "anthropic", baseUrl: "", example: DEFAULT_MODELS.anthropic },
  Gemini: { protocol: "openai", baseUrl: vendorOf("gemini-").address, example: DEFAULT_MODELS.gemini },
  Ollama: { protocol: "ollama", baseUrl: "", example: DEFAULT_MODELS.ollama },
  "LM Studio": { protocol: "openai", baseUrl: "http://localhost:1234/v1", example: "the model that is loaded" },
  OpenRouter: {
    protocol: "openai",
    baseUrl: "https://openrouter.ai/api/v1",
    example: `openai/${DEFAULT_MODELS.openai}`,
  },
  Other: { protocol: "openai", baseUrl: "http://localhost:8080/v1", example: "the name that the server knows it by" },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

export function presetOf({ protocol, baseUrl }: Connection): PresetName {
  if (protocol !== "openai") return ({ azure: "Azure", anthropic: "Anthropic", ollama: "Ollama" } as const)[protocol];
  const address = withoutEndSlashes(baseUrl.trim());
  return PRESET_NAMES.find((name) => PRESETS[name].baseUrl === address) ?? "Other";
}

/** Without its key. Undefined for a model that talks to no server, such as a script. */
export function connectionOf(client: Component): Connection | undefined {
  const protocol = PROTOCOL_NAMES.find((name) => isKind(client, PROTOCOLS[name].kind));
  if (!protocol) return undefined;
  const address = textOf(client.config[PROTOCOLS[protocol].addressField]) ?? "";
  const { sees_images, azure_ad_token_provider } = client.config;
  const contextWindow = chosenContextWindow(client);
  return {
    protocol,
    model: textOf(client.config.azure_deployment) ?? textOf(client.config.model) ?? "",
    baseUrl: (protocol === "ollama" && address && ollamaAddress(address)) || address,
    apiKey: "",
    ...(contextWindow && { contextWindow }),
    ...(sees_images && { seesImages: sees_images === "yes" }),
    ...(azure_ad_token_provider && { usesEntraId: true }),
  };
}

/** Whatever their keys and abilities. */
export function isSameModel(left: Connection | undefined, right: Connection): boolean {
  return left?.protocol === right.protocol && left.baseUrl === right.baseUrl && left.model === right.model;
}

/** A key that is not typed again goes only to the server that it was given for. */
export function isSameServer(left: Connection, right: Connection): boolean {
  const origin = originOf(left.baseUrl.trim());
  // An empty address stands for the protocol's own vendor.
  return origin === originOf(right.baseUrl.trim()) && (origin !== "" || left.protocol === right.protocol);
}

/** For two models whose keys have moved to the secret store, where one key has one name. */
export function hasSameSignIn(left: Component, right: Component): boolean {
  return ["api_key", "azure_ad_token", "azure_ad_token_provider"].every((field) =>
    sameJson(left.config[field], right.config[field]),
  );
}

/** The settings that mean the same in every protocol that has them. */
const PORTABLE_FIELDS = [
  "api_key",
  "default_headers",
  "extra_headers",
  "temperature",
  "top_p",
  "max_tokens",
  "seed",
  "timeout",
  "max_retries",
];

/** A new model that has those of `base`'s settings which its kind accepts. */
function converted(base: Component, protocol: Protocol): Component {
  const { kind } = PROTOCOLS[protocol];
  const shape: Record<string, z.ZodType | undefined> = kind.schema.shape;
  const carried = PORTABLE_FIELDS.filter(
    (name) => name in base.config && shape[name]?.safeParse(base.config[name]).success,
  );
  const fresh = isForeign(base) ? markForeign(createComponent(kind)) : createComponent(kind);
  return carried.reduce((result, name) => setAt(result, ["config", name], base.config[name]), fresh);
}

function startingPoint(connection: Connection, base: Component | undefined): Component {
  const before = base && connectionOf(base);
  if (!base || !before) return createComponent(PROTOCOLS[connection.protocol].kind);
  const start = before.protocol === connection.protocol ? base : converted(base, connection.protocol);
  // With a key of the user's own, a gallery's model no longer needs the secrets that it named, or its mark.
  const isAdopted = isForeign(base) && connection.apiKey !== "";
  if (isSameServer(before, connection) && !isAdopted) return start;
  // A sign-in is a credential too.
  return credentialFieldsOf(start).reduce(
    (result, { path }) => withoutCredential(result, ["config", ...path]),
    withoutForeignMark({ ...start, config: omit(start.config, "azure_ad_token_provider") }),
  );
}

function withAbilities(client: Component, { contextWindow, seesImages }: Connection): Component {
  const hasOption = getAt(client.config, ["options", "num_ctx"]) !== undefined;
  const windowPath = hasOption ? ["config", "options", "num_ctx"] : ["config", "context_window"];
  const sized = contextWindow === undefined ? client : setAt(client, windowPath, contextWindow ?? undefined);
  if (seesImages === undefined) return sized;
  return setAt(sized, ["config", "sees_images"], seesImages === null ? undefined : seesImages ? "yes" : "no");
}

function withSignIn(client: Component, { protocol, apiKey, usesEntraId }: Connection): Component {
  if (protocol === "ollama") return client;
  if (protocol === "azure" && usesEntraId) {
    const config = omit(client.config, "api_key", "azure_ad_token");
    return { ...client, config: { ...config, azure_ad_token_provider: config.azure_ad_token_provider ?? ENTRA_ID } };
  }
  const config = apiKey || usesEntraId === false ? omit(client.config, "azure_ad_token_provider") : client.config;
  return { ...client, config: apiKey ? { ...config, api_key: apiKey } : config };
}

export function modelFor(connection: Connection, base?: Component): Component {
  const { protocol, model, baseUrl } = connection;
  const start = startingPoint(connection, base);
  const named = setAt(start, ["config", start.config.azure_deployment ? "azure_deployment" : "model"], model);
  const placed = setAt(named, ["config", PROTOCOLS[protocol].addressField], baseUrl || undefined);
  const { apiVersion } = connection;
  const versioned = protocol === "azure" && apiVersion ? setAt(placed, ["config", "api_version"], apiVersion) : placed;
  return withSignIn(withAbilities(versioned, connection), connection);
}

/** Such as "qwen3 on Ollama". */
export function nameOfConnection(connection: Connection): string {
  const { model, baseUrl } = connection;
  const preset = presetOf(connection);
  if (["OpenAI", "Anthropic", "Gemini"].includes(preset)) return model;
  return `${model} on ${preset === "Other" && URL.canParse(baseUrl) ? new URL(baseUrl).host : preset}`;
}
