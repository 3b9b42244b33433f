// The few facts that a person gives to connect a model, and the component that they stand for.
import { z } from "zod";
import { type Component, textOf } from "./component";
import { credentialFieldsOf, withoutCredential } from "./credentials";
import { isForeign, withoutForeignMark } from "./foreign";
import { setAt } from "./json";
import { anthropicModel, azureModel, httpUrlSchema, ollamaModel, openAiModel } from "./kinds/models";
import { ollamaAddress } from "./kinds/models/ollama";
import { vendorOf } from "./kinds/models/openai";
import { originOf } from "./permits";
import { createComponent, isKind } from "./registry";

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
  model: z.string().trim().min(1),
  baseUrl: z.string().trim().pipe(httpUrlSchema).default(""),
  apiKey: z.string().trim().default(""),
  /** The Library model whose key and other settings it starts from. */
  basedOn: z.string().optional(),
});

export type Connection = z.output<typeof connectionSchema>;

export interface Preset extends Pick<Connection, "protocol" | "baseUrl"> {
  /** What the model's field shows while it is empty. */
  example: string;
}

export const PRESETS = {
  OpenAI: { protocol: "openai", baseUrl: "", example: "gpt-4.1-mini" },
  Azure: { protocol: "azure", baseUrl: "", example: "the name of your deployment" },
  Anthropic: { protocol: "anthropic", baseUrl: "", example: "claude-sonnet-4-5" },
  Gemini: { protocol: "openai", baseUrl: vendorOf("gemini-").address, example: "gemini-2.5-flash" },
  Ollama: { protocol: "openai", baseUrl: "http://localhost:11434/v1", example: "qwen3" },
  "LM Studio": { protocol: "openai", baseUrl: "http://localhost:1234/v1", example: "the model that is loaded" },
  OpenRouter: { protocol: "openai", baseUrl: "https://openrouter.ai/api/v1", example: "openai/gpt-4.1-mini" },
  Other: { protocol: "openai", baseUrl: "http://localhost:8080/v1", example: "the name that the server knows it by" },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

export function presetOf({ protocol, baseUrl }: Connection): PresetName {
  if (protocol !== "openai") return ({ azure: "Azure", anthropic: "Anthropic", ollama: "Ollama" } as const)[protocol];
  const address = baseUrl.trim().replace(/\/+$/, "");
  return PRESET_NAMES.find((name) => PRESETS[name].baseUrl === address) ?? "Other";
}

/** Without its key. Undefined for a model that talks to no server, such as a script. */
export function connectionOf(client: Component): Connection | undefined {
  const protocol = PROTOCOL_NAMES.find((name) => isKind(client, PROTOCOLS[name].kind));
  if (!protocol) return undefined;
  const address = textOf(client.config[PROTOCOLS[protocol].addressField]) ?? "";
  return {
    protocol,
    model: textOf(client.config.azure_deployment) ?? textOf(client.config.model) ?? "",
    baseUrl: (protocol === "ollama" && address && ollamaAddress(address)) || address,
    apiKey: "",
  };
}

/** A key that is not typed again goes only to the server that it was given for. */
export function isSameServer(left: Connection, right: Connection): boolean {
  return left.protocol === right.protocol && originOf(left.baseUrl.trim()) === originOf(right.baseUrl.trim());
}

function startingPoint(connection: Connection, base: Component | undefined): Component {
  const before = base && connectionOf(base);
  if (!base || before?.protocol !== connection.protocol) return createComponent(PROTOCOLS[connection.protocol].kind);
  // With a key of the user's own, a gallery's model no longer needs the secrets that it named, or its mark.
  const isAdopted = isForeign(base) && connection.apiKey !== "";
  if (isSameServer(before, connection) && !isAdopted) return base;
  return credentialFieldsOf(base).reduce(
    (result, { path }) => withoutCredential(result, ["config", ...path]),
    withoutForeignMark(base),
  );
}

export function modelFor(connection: Connection, base?: Component): Component {
  const { protocol, model, baseUrl, apiKey } = connection;
  const start = startingPoint(connection, base);
  const named = setAt(start, ["config", start.config.azure_deployment ? "azure_deployment" : "model"], model);
  const placed = setAt(named, ["config", PROTOCOLS[protocol].addressField], baseUrl || undefined);
  return apiKey && protocol !== "ollama" ? setAt(placed, ["config", "api_key"], apiKey) : placed;
}

/** Such as "qwen3 on Ollama". */
export function nameOfConnection(connection: Connection): string {
  const { model, baseUrl } = connection;
  const preset = presetOf(connection);
  if (["OpenAI", "Anthropic", "Gemini"].includes(preset)) return model;
  return `${model} on ${preset === "Other" && URL.canParse(baseUrl) ? new URL(baseUrl).host : preset}`;
}
