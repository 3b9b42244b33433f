// Tells a model that a provider hosts from one that runs on the user's own computer or network.
import ipaddr from "ipaddr.js";
import { textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { anthropicModel, ollamaModel, openAiModel } from "@/lib/config/kinds/models";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { OPENAI, vendorOf } from "@/lib/config/kinds/models/openai";
import { isKind } from "@/lib/config/registry";

/** Reads a value such as `OPENAI_BASE_URL`. */
export type Setting = (name: string) => string | undefined;

export interface HostedModel {
  /** In lower case: the name as it is written, and then without a gateway's prefix such as `openai/`. */
  names: string[];
  address: string | undefined;
}

const LOCAL_RANGES = ["unspecified", "loopback", "private", "uniqueLocal", "linkLocal", "carrierGradeNat"];
const LOCAL_NAME = /^[^.]+$|\.(localhost|local|localdomain|lan|home|internal|home\.arpa|svc|ts\.net)$/;
/** Their makers publish no weights, so a local server that offers one passes its calls on. */
const HOSTED_ONLY = /^(gpt-\d|chatgpt-|o\d($|-)|claude-|gemini-|grok-[3-9])/;

/** Goes by the address as it is written. No name is resolved. */
export function isLocalAddress(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const host = new URL(address).hostname.replace(/^\[|[\].]$/g, "");
  return ipaddr.isValid(host) ? LOCAL_RANGES.includes(ipaddr.process(host).range()) : LOCAL_NAME.test(host);
}

/** Undefined for a local model, which may share its name with a hosted one. */
export function hostedModelOf(
  outer: Component,
  setting: Setting = (name) => process.env[name],
): HostedModel | undefined {
  const client = innermostClient(outer);
  const model = textOf(client.config.model);
  if (!model || isKind(client, ollamaModel)) return undefined;
  const isOpenAi = isKind(client, openAiModel) && vendorOf(model) === OPENAI;
  const variable = isKind(client, anthropicModel) ? "ANTHROPIC_BASE_URL" : isOpenAi && "OPENAI_BASE_URL";
  const written = textOf(client.config.base_url) ?? textOf(client.config.azure_endpoint);
  const address = written ?? (variable ? setting(variable) : undefined);
  const name = model.trim().toLowerCase();
  const bare = name.slice(name.lastIndexOf("/") + 1);
  if (HOSTED_ONLY.test(bare)) return { names: [...new Set([name, bare])], address };
  return address && isLocalAddress(address) ? undefined : { names: [name], address };
}
