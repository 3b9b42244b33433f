import { textOf } from "@/lib/base/json";
import { type Component, classNameOf } from "@/lib/config/component";
import { replayModel } from "@/lib/config/kinds/models";
import { innermostClient } from "@/lib/config/kinds/models/model-info";
import { findKind, isKind } from "@/lib/config/registry";
import type { Setting } from "@/lib/models/catalog/hosted-model";
import type { PriceList } from "@/lib/models/catalog/price-list";
import type { CreateResult } from "@/lib/protocol/messages";
import { costAt, findPrice, type Price } from "@/lib/protocol/prices";

/** What a reply cost in US dollars, or undefined if that is not known. */
export type CostFunction = (
  reply: Pick<CreateResult, "usage" | "token_details"> & { cached?: boolean },
) => number | undefined;

export interface Prices {
  /** The user's own, which outrank the list and hold for local models too. */
  own: Price[];
  list: PriceList;
}

export function modelNameOf(wrapped: Component): string {
  const { provider, config } = innermostClient(wrapped);
  return textOf(config.model) ?? findKind(provider)?.label ?? classNameOf(provider);
}

export async function costFunctionOf(
  wrapped: Component,
  { own, list }: Prices,
  setting?: Setting,
): Promise<CostFunction> {
  const client = innermostClient(wrapped);
  if (isKind(client, replayModel)) return () => 0;
  const price = findPrice(own, modelNameOf(client));
  const listing = price ? undefined : await list.find(client, setting);
  return ({ cached, usage, token_details }) => {
    if (cached) return 0;
    const counts = [usage.prompt_tokens, usage.completion_tokens];
    // A plugin's model may count no tokens at all, and that does not make the call free.
    if (!counts.some(Boolean) || counts.some((count) => count < 0)) return undefined;
    return price ? costAt(price, usage, token_details) : listing?.cost(usage, token_details);
  };
}
