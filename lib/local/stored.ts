// What a run with no server reads from the studio's database. It never creates that database.
import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import type { Price } from "@/lib/config/prices";
import { databaseFile } from "@/lib/studio/locations";
import { openStudioDatabase } from "@/lib/studio/open-database";

async function fromStudio<Item>(appdir: string, read: (database: Database) => Promise<Item[]>): Promise<Item[]> {
  if (!existsSync(databaseFile(appdir))) return [];
  const database = await openStudioDatabase({ appdir });
  return read(database).finally(() => database.close());
}

export function storedPrices(appdir: string): Promise<Price[]> {
  return fromStudio(appdir, async (database) => (await import("@/db/prices")).listPrices(database));
}

export function storedHosts(appdir: string): Promise<string[]> {
  return fromStudio(appdir, async (database) => (await import("@/db/allowed-hosts")).listAllowedHosts(database));
}

export function storedSecrets(appdir: string): Promise<[name: string, value: string][]> {
  return fromStudio(appdir, async (database) => {
    const { SecretStore } = await import("@/lib/studio/secret-store");
    return [...(await new SecretStore(database, appdir).values())];
  });
}
