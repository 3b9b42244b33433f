import type { Database } from "@/db/database";
import { deletePrice, listPrices, putPrice } from "@/db/prices";
import { TeamwrightError } from "@/lib/config/errors";
import type { Price } from "@/lib/config/prices";

/** The user's own prices. A call is priced when it is made, so a change does not reach back. */
export class PriceService {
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
}
