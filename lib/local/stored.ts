// What a run with no server reads from the studio's database. It never creates that database.

import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import type { Component } from "@/lib/config/component";
import { resolveDefaults } from "@/lib/config/resolve";
import { pinAbilities } from "@/lib/models/catalog/pin-abilities";
import { builtInPriceList } from "@/lib/models/catalog/price-list";
import type { Prices } from "@/lib/runtime/pricing";
import { databaseFile } from "@/lib/studio/locations";
import { openStudioDatabase } from "@/lib/studio/open-database";

async function fromStudio<Item>(appdir: string, read: (database: Database) => Promise<Item[]>): Promise<Item[]> {
  if (!existsSync(databaseFile(appdir))) return [];
  const database = await openStudioDatabase({ appdir });
  return read(database).finally(() => database.close());
}

export async function storedPrices(appdir: string): Promise<Prices> {
  const [prices] = await fromStudio(appdir, async (database) => {
    const { PriceService } = await import("@/lib/studio/models/price-service");
    return [await new PriceService(database).current()];
  });
  return prices ?? { own: [], list: builtInPriceList };
}

/** The team as it will run: with its defaults written out, and what the price list knows of its models. */
export function pinnedTeam(component: Component, appdir: string): Promise<Component> {
  return pinAbilities(resolveDefaults(component), async () => (await storedPrices(appdir)).list);
}

export function storedHosts(appdir: string): Promise<string[]> {
  return fromStudio(appdir, async (database) =>
    (await import("@/db/settings/allowed-hosts")).listAllowedHosts(database),
  );
}

export function storedSecrets(appdir: string): Promise<[name: string, value: string][]> {
  return fromStudio(appdir, async (database) => {
    const { SecretStore } = await import("@/lib/studio/settings/secret-store");
    return [...(await new SecretStore(database, appdir).values())];
  });
}
