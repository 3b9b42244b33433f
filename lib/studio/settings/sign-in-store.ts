import { createHash } from "node:crypto";
import type { Database } from "@/db/database";
import { findSecret, listSecrets, updateSecret } from "@/db/settings/secrets";
import type { Cipher } from "@/lib/security/cipher";
import type { SignIn, SignInStore } from "@/lib/tools/mcp/oauth/store";

/** No `${NAME}` can spell a name with spaces, so no team can refer to these secrets. */
const PREFIX = "sign-in to ";

export function signInId(address: string): string {
  return createHash("sha256").update(address).digest("hex").slice(0, 32);
}

/** Each server's sign-in is one encrypted row among the secrets. One that was encrypted with another key counts as absent. */
export class EncryptedSignIns implements SignInStore {
  constructor(
    private readonly database: Database,
    private readonly cipher: Cipher,
  ) {}

  async list(): Promise<SignIn[]> {
    const rows = (await listSecrets(this.database)).filter(({ name }) => name.startsWith(PREFIX));
    return rows.flatMap(({ name, encrypted }) => this.open(name, encrypted) ?? []);
  }

  async find(id: string): Promise<SignIn | undefined> {
    return this.open(PREFIX + id, await findSecret(this.database, PREFIX + id));
  }

  async read(address: string): Promise<SignIn> {
    return (await this.find(signInId(address))) ?? { address };
  }

  async update(address: string, change: (current: SignIn) => SignIn): Promise<SignIn> {
    const name = PREFIX + signInId(address);
    const stored = await updateSecret(this.database, name, (encrypted) => {
      const current = this.open(name, encrypted) ?? { address };
      const next = change(current);
      if (next === current) return encrypted;
      return next.grant || next.challenge || next.attempts?.length
        ? this.cipher.encrypt(name, JSON.stringify(next))
        : undefined;
    });
    return this.open(name, stored) ?? { address };
  }

  private open(name: string, encrypted: string | undefined): SignIn | undefined {
    const json = encrypted && this.cipher.decrypt(name, encrypted);
    return json ? JSON.parse(json) : undefined;
  }
}
