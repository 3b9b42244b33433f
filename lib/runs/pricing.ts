import { LRUCache } from "lru-cache";
import { type Component, classNameOf, textOf } from "@/lib/config/component";
import { cachedModel, ollamaModel, replayModel } from "@/lib/config/kinds/models";
import type { CreateResult, Usage } from "@/lib/config/messages";
import { costAt, findPrice, type Price } from "@/lib/config/prices";
import { findKind, isKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";

/** What a reply cost in US dollars, or undefined if that is not known. */
export type Tariff = (reply: CreateResult) => number | undefined;

function withoutCache(client: Component): Component {
  return isKind(client, cachedModel) ? withoutCache(configOf(cachedModel, client).client) : client;
}

export function modelNameOf(wrapped: Component): string {
  const { provider, config } = withoutCache(wrapped);
  return textOf(config.model) ?? findKind(provider)?.label ?? classNameOf(provider);
}

type Cost = (usage: Usage) => number | undefined;

/** The price at the provider that the address names. Behind any other address, such as a proxy's, it is the maker's. */
async function lookUp(model: string, address: string | undefined): Promise<Cost> {
  const { calcPrice, findProvider } = await import("@pydantic/genai-prices");
  const providerId = address && findProvider({ providerApiUrl: address })?.id;
  const priceOf = (input_tokens: number, output_tokens: number) =>
    calcPrice({ input_tokens, output_tokens }, model, providerId ? { providerId } : {});
  const sample = priceOf(0, 0);
  if (!sample) return () => undefined;
  // The list's own sum is slow, and is needed only for a price with tiers, hours or a fee for each request.
  const { input_mtok: input, output_mtok: output } = sample.model_price;
  if (
    typeof input === "number" &&
    typeof output === "number" &&
    !sample.total_price &&
    !Array.isArray(sample.model.prices)
  )
    return (usage) => costAt({ model, input, output }, usage);
  return (usage) => priceOf(usage.prompt_tokens, usage.completion_tokens)?.total_price;
}

const listPrices = new LRUCache<string, Cost>({ max: 200 });

async function listPriceOf(client: Component): Promise<Cost> {
  // A model on the user's own computer may share its name with a hosted one.
  if (isKind(client, ollamaModel)) return () => undefined;
  const [model, address] = [
    modelNameOf(client),
    textOf(client.config.base_url) ?? textOf(client.config.azure_endpoint),
  ];
  const key = `${address} ${model}`;
  const costOf = listPrices.get(key) ?? (await lookUp(model, address));
  listPrices.set(key, costOf);
  return (usage) => (usage.prompt_tokens < 0 || usage.completion_tokens < 0 ? undefined : costOf(usage));
}

export async function tariffOf(wrapped: Component, ownPrices: Price[]): Promise<Tariff> {
  const client = withoutCache(wrapped);
  if (isKind(client, replayModel)) return () => 0;
  const own = findPrice(ownPrices, modelNameOf(client));
  const costOf = own ? (usage: Usage) => costAt(own, usage) : await listPriceOf(client);
  return ({ cached, usage }) => {
    if (cached) return 0;
    // Some servers count no tokens at all, and that does not make the call free.
    return usage.prompt_tokens || usage.completion_tokens ? costOf(usage) : undefined;
  };
}
