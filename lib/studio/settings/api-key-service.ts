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
import { apiKeyCaller, type Caller } from "@/lib/auth/caller";
import { skipIfUnavailable } from "@/lib/runs/background";

const PREFIX = "tw_";
/** The time of last use is this coarse, so that most requests write nothing. */
const USE_PRECISION_MS = 60_000;

const hashOf = (key: string): string => createHash("sha256").update(key).digest("hex");

/** Keys for programs. One opens the API, and no page. */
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

  /** Undefined for a key that is wrong or revoked. */
  async callerOf(key: string): Promise<Caller | undefined> {
    const found = key.startsWith(PREFIX) && (await findApiKey(this.database, hashOf(key)));
    if (!found) return undefined;
    if (Date.now() - (found.usedAt ?? 0) > USE_PRECISION_MS)
      await markApiKeyUsed(this.database, found.id).catch(skipIfUnavailable);
    return apiKeyCaller(found.id);
  }
}
