import { existsSync } from "node:fs";
import type { Database } from "@/db/database";
import { Cipher } from "@/lib/security/cipher";
import { databaseFile } from "@/lib/studio/locations";
import { openStudioDatabase } from "@/lib/studio/open-database";
import { noSignIns, type SignInStore } from "@/lib/tools/mcp/oauth/store";

/** The studio's sign-ins. Its database is opened when an MCP server at an address is first used, and is never created. */
export function signInsForRun(appdir: string): SignInStore & { close(): Promise<void> } {
  let opened: Promise<Database> | undefined;
  async function store(): Promise<SignInStore> {
    if (!existsSync(databaseFile(appdir))) return noSignIns;
    opened ??= openStudioDatabase({ appdir });
    const [{ EncryptedSignIns }, database] = await Promise.all([import("@/lib/studio/settings/sign-in-store"), opened]);
    return new EncryptedSignIns(database, Cipher.forAppdir(appdir));
  }
  return {
    read: async (address) => (await store()).read(address),
    update: async (address, change) => (await store()).update(address, change),
    // A failure to open has reached whoever asked.
    close: async () => (await opened?.catch(() => undefined))?.close(),
  };
}
