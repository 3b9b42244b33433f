import type { Database } from "@/db/database";
import { findPriceList, putPriceList } from "@/db/models/price-list";
import { deletePrice, listPrices, putPrice } from "@/db/models/prices";
import { TeamwrightError } from "@/lib/base/errors";
import { builtInPriceList, PriceList } from "@/lib/models/catalog/price-list";
import type { FetchedList, Price } from "@/lib/protocol/prices";
import type { Prices } from "@/lib/runtime/pricing";

/** The user's own prices, and the price list. A call is priced when it is made, so a change does not reach back. */
export class PriceService {
  private opened: { summary: string; list: PriceList } | undefined;
  private refreshing: Promise<FetchedList> | undefined;

  constructor(private readonly database: Database) {}

  list(): Promise<Price[]> {
    return listPrices(this.database);
  }

  async set(price: Price): Promise<Price> {
    await putPrice(this.database, price);
    return price;
  }

  async delete(model: string): Promise<void> {
    if (await deletePrice(this.database, model)) return;
    throw new TeamwrightError("not_found", `You have set no price for ${model}; check the name in the list of prices.`);
  }

  /** Null while the built-in list is the only one. */
  async fetchedList(): Promise<FetchedList | null> {
    return JSON.parse((await findPriceList(this.database, "summary")) ?? "null");
  }

  /** The list as it is now, whichever process fetched it. */
  async priceList(): Promise<PriceList> {
    const summary = await findPriceList(this.database, "summary");
    if (!summary) return builtInPriceList;
    if (this.opened?.summary !== summary) {
      const providers = JSON.parse((await findPriceList(this.database, "providers")) ?? "[]");
      this.opened = { summary, list: new PriceList(providers) };
    }
    return this.opened.list;
  }

  /** All that a call is priced by. */
  async current(): Promise<Prices> {
    return { own: await this.list(), list: await this.priceList() };
  }

  /** Requests that overlap share one download. */
  refreshList(): Promise<FetchedList> {
    this.refreshing ??= this.replaceList().finally(() => {
      this.refreshing = undefined;
    });
    return this.refreshing;
  }

  private async replaceList(): Promise<FetchedList> {
    const { fetchPriceList } = await import("@/lib/models/catalog/fetch-price-list");
    const { source, providers } = await fetchPriceList();
    const models = providers.reduce((sum, provider) => sum + provider.models.length, 0);
    const fetched = { fetchedAt: new Date().toISOString(), source, models };
    await putPriceList(this.database, { summary: JSON.stringify(fetched), providers: JSON.stringify(providers) });
    return fetched;
  }
}
