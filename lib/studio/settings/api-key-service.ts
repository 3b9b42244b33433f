import { createHash, randomBytes } from "node:crypto";
import type { Database } from "@/db/database";
import {
  type ApiKey,
  deleteApiKey,
  findApiKey,
  insertApiKey,
  listApiKeys,
  markApiKeyUsed,
} from "@/db/settings/api-keys";
import { skipIfUnavailable } from "@/lib/runs/background";

const PREFIX = "tw_";
/** The time of last use is this coarse, so that most requests write nothing. */
const USE_PRECISION_MS = 60_000;

const hashOf = (key: string): string => createHash("sha256").update(key).digest("hex");

/** Keys for programs. One opens the API but no page, so it cannot make or revoke keys. */
export class ApiKeyService {
  constructor(private readonly database: Database) {}

  list(): Promise<ApiKey[]> {
    return listApiKeys(this.database);
  }

  /** The key cannot be read again. */
  async create(name: string): Promise<string> {
    const key = PREFIX + randomBytes(24).toString("hex");
    await insertApiKey(this.database, { name, hash: hashOf(key), ending: key.slice(-4) });
    return key;
  }

  revoke(id: string): Promise<void> {
    return deleteApiKey(this.database, id);
  }

  async accepts(key: string): Promise<boolean> {
    const found = key.startsWith(PREFIX) && (await findApiKey(this.database, hashOf(key)));
    if (!found) return false;
    if (Date.now() - (found.usedAt ?? 0) > USE_PRECISION_MS)
      await markApiKeyUsed(this.database, found.id).catch(skipIfUnavailable);
    return true;
  }
}
