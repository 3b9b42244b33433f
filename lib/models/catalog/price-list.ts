// The prices and context windows of hosted models, from genai-prices.

import type { ModelInfo, Provider } from "@pydantic/genai-prices";
import { LRUCache } from "lru-cache";
import { isTeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { withCpuLimit } from "@/lib/engine/schema/cpu-limit";
import type { TokenDetails, Usage } from "@/lib/protocol/messages";
import { costAt, promptParts } from "@/lib/protocol/prices";
import { hostedModelOf, type Setting } from "./hosted-model";

type Library = typeof import("@pydantic/genai-prices");

export interface Listing {
  /** In tokens. */
  contextWindow: number | undefined;
  /** In US dollars. */
  cost(usage: Usage, details?: TokenDetails): number;
}

/** What follows a name to say which release of that same model is meant, such as `-20260217` or `-latest`. */
const RELEASE_TAGS = /([-@](latest|preview|exp|\d{3,8}|\d\d-\d\d(\d\d)?|v\d+:\d+))+$/;
/** No listed model has a longer one, and the list's regular expressions are slow on long texts. */
const LONGEST_NAME = 300;

let loading: Promise<{ library: Library; builtIn: Provider[] }> | undefined;

function loadLibrary(): NonNullable<typeof loading> {
  loading ??= import("@pydantic/genai-prices").then(async (library) => ({
    library,
    builtIn: (await library.waitForUpdate()) ?? [],
  }));
  return loading;
}

/** Finds a model under its own name only. Many of the list's rules would also take any longer name. */
function entryFor({ calcPrice, findProvider }: Library, name: string, address?: string): ModelInfo | undefined {
  const providerId = address && findProvider({ providerApiUrl: address })?.id;
  const find = (text: string) => calcPrice({}, text, providerId ? { providerId } : {})?.model;
  const entry = find(name);
  const stem = name.replace(RELEASE_TAGS, "");
  // A fine-tuned model's name ends in words of its owner's.
  if (!entry || name.startsWith("ft:") || [name, stem].includes(entry.id.toLowerCase())) return entry;
  const isPrefixMatch = find(`${name}-other`) === entry && find(stem.slice(0, -1)) === entry;
  return isPrefixMatch ? undefined : entry;
}

export function listingOf({ calcPrice }: Library, entry: ModelInfo): Listing {
  const { id: model, prices, context_window: contextWindow } = entry;
  const rates = Array.isArray(prices) ? undefined : prices;
  const { input_mtok: input, output_mtok: output, cache_read_mtok: read, cache_write_mtok: write } = rates ?? {};
  // The library's own sum is slow, and is needed only for tiers, hours, and fees for requests or for thinking.
  const isPlain = rates && !rates.requests_kcount && rates.output_reasoning_mtok === undefined;
  const isFlat = typeof read !== "object" && typeof write !== "object";
  if (isPlain && isFlat && typeof input === "number" && typeof output === "number") {
    const price = { model, input, output, cacheRead: read, cacheWrite: write };
    return { contextWindow, cost: (usage, details) => costAt(price, usage, details) };
  }
  const provider = { id: "one", name: "", api_pattern: "", models: [{ ...entry, match: { starts_with: "" } }] };
  return {
    contextWindow,
    cost(usage, details) {
      const { read, written } = promptParts(usage, details);
      const counts = {
        input_tokens: usage.prompt_tokens,
        cache_read_tokens: read,
        cache_write_tokens: written,
        output_tokens: usage.completion_tokens,
        output_reasoning_tokens: Math.max(0, Math.min(details?.reasoning_tokens ?? 0, usage.completion_tokens)),
      };
      return calcPrice(counts, model, { provider })?.total_price ?? 0;
    },
  };
}

export class PriceList {
  private readonly found = new LRUCache<string, { listing?: Listing | undefined }>({ max: 200 });

  /** The list that came with the package answers for any model that a `fetched` one lacks. */
  constructor(private readonly fetched?: Provider[]) {}

  /** The entry at the provider that the address names. Behind any other address, such as a gateway's, it is the maker's. */
  async find(client: Component, setting?: Setting): Promise<Listing | undefined> {
    const hosted = hostedModelOf(client, setting);
    if (!hosted) return undefined;
    const key = JSON.stringify(hosted);
    const known = this.found.get(key) ?? { listing: await this.search(hosted.names, hosted.address) };
    this.found.set(key, known);
    return known.listing;
  }

  private async search(names: string[], address: string | undefined): Promise<Listing | undefined> {
    const { library, builtIn } = await loadLibrary();
    const find = () =>
      names
        .map((name) =>
          name.length > LONGEST_NAME ? undefined : entryFor(library, name, address?.slice(0, LONGEST_NAME)),
        )
        .find(Boolean);
    const use = (providers: Provider[]) => library.updatePrices(({ setProviderData }) => setProviderData(providers));
    let entry: ModelInfo | undefined;
    if (this.fetched) {
      // The library searches one list for the whole process, so its own is put back.
      try {
        use(this.fetched);
        // A fetched list brings regular expressions of its own.
        entry = withCpuLimit("Searching the fetched price list", find);
      } catch (error) {
        if (!isTeamwrightError(error)) throw error;
        console.warn(`${error.message} The built-in list is used for ${names[0]}.`);
      } finally {
        use(builtIn);
      }
    }
    entry ??= find();
    return entry && listingOf(library, entry);
  }
}

export type OpenPriceList = () => Promise<PriceList>;

export const builtInPriceList = new PriceList();
