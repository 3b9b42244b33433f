import { randomBytes } from "node:crypto";
import type { Database } from "@/db/database";
import { listSecrets, putSecret } from "@/db/secrets";
import type { Component } from "@/lib/config/component";
import { literalCredentials, referenceTo } from "@/lib/config/credentials";
import { setAt } from "@/lib/config/json";
import type { Consent } from "@/lib/config/permits";
import { Cipher } from "@/lib/security/cipher";
import { Credentials } from "@/lib/security/credentials";

/** The encrypted store. Values go in, and come out only as `Credentials` for a run. */
export class SecretStore {
  private readonly cipher: Cipher;

  constructor(
    private readonly database: Database,
    appdir: string,
  ) {
    this.cipher = Cipher.forAppdir(appdir);
  }

  /** A secret that was sealed with another key counts as absent. */
  async values(): Promise<Map<string, string>> {
    const rows = await listSecrets(this.database);
    return new Map(
      rows.flatMap(({ name, sealed }) => {
        const value = this.cipher.open(name, sealed);
        return value === undefined ? [] : [[name, value]];
      }),
    );
  }

  async credentials(consent: Consent): Promise<Credentials> {
    return new Credentials({ environment: process.env, stored: await this.values(), consent });
  }

  /** Moves every key that the document writes out into the store. `names` are the secrets that now hold them. */
  async sealLiterals(root: Component): Promise<{ component: Component; names: string[] }> {
    const literals = literalCredentials(root);
    const nameOf = new Map(literals.length ? [...(await this.values())].map(([name, value]) => [value, name]) : []);
    const names = new Set<string>();
    let component = root;
    for (const { path, value } of literals) {
      const name = nameOf.get(value) ?? (await this.add(String(path.at(-1)), value));
      nameOf.set(value, name);
      names.add(name);
      component = setAt(component, path, referenceTo(name));
    }
    return { component, names: [...names] };
  }

  /** The suffix keeps a file's key from taking a name, such as OPENAI_API_KEY, that other teams fall back on. */
  private async add(field: string, value: string): Promise<string> {
    const name = `${field.replace(/\W+/g, "_").replace(/^\d/, "_$&")}_${randomBytes(4).toString("hex")}`.toUpperCase();
    await putSecret(this.database, { name, sealed: this.cipher.seal(name, value) });
    return name;
  }
}
