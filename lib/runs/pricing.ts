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

/** The price at the provider that the address names. Behind any other address, such as a proxy's, it is the maker's. */
async function listPriceOf(client: Component): Promise<(usage: Usage) => number | undefined> {
  // A model on the user's own computer may share its name with a hosted one.
  if (isKind(client, ollamaModel)) return () => undefined;
  const { calcPrice, findProvider } = await import("@pydantic/genai-prices");
  const address = textOf(client.config.base_url) ?? textOf(client.config.azure_endpoint);
  const providerId = address && findProvider({ providerApiUrl: address })?.id;
  return ({ prompt_tokens: input_tokens, completion_tokens: output_tokens }) => {
    if (input_tokens < 0 || output_tokens < 0) return undefined;
    return calcPrice({ input_tokens, output_tokens }, modelNameOf(client), providerId ? { providerId } : {})
      ?.total_price;
  };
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
