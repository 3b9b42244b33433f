import { randomBytes } from "node:crypto";
import type { Database } from "@/db/database";
import { deleteSecret, type EncryptedSecret, listSecrets, putSecret } from "@/db/settings/secrets";
import { TeamwrightError } from "@/lib/base/errors";
import { setAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import { keysOf, literalCredentials, referenceTo, SECRET_NAME } from "@/lib/config/secrets/credentials";
import { replaceSpans } from "@/lib/config/secrets/key-spans";
import { Cipher } from "@/lib/security/cipher";
import { Credentials } from "@/lib/security/credentials";
import { EncryptedSignIns } from "./sign-in-store";

export interface SecretSummary {
  name: string;
  /** `shadowed`: the environment has this name too, and comes first. `locked`: it was encrypted with another key. */
  state: "ready" | "shadowed" | "locked";
}

/** A file's key never takes a name that the user chose, whose value may later be a key that the file must not get. */
const GENERATED_NAME = /_[\dA-F]{8}$/;

/** The encrypted store. Values go in, and come out only as `Credentials` for a run. */
export class SecretStore {
  private readonly cipher: Cipher;

  constructor(
    private readonly database: Database,
    appdir: string,
  ) {
    this.cipher = Cipher.forAppdir(appdir);
  }

  /** A secret that was encrypted with another key counts as absent. */
  async values(): Promise<Map<string, string>> {
    return (await this.openAll()).stored;
  }

  async list(): Promise<SecretSummary[]> {
    const rows = (await this.named()).sort((left, right) => left.name.localeCompare(right.name));
    return rows.map(({ name, encrypted }) => {
      if (process.env[name]) return { name, state: "shadowed" };
      return { name, state: this.cipher.decrypt(name, encrypted) === undefined ? "locked" : "ready" };
    });
  }

  /** Adds a secret, or replaces its value. */
  async set(name: string, value: string): Promise<void> {
    if (!SECRET_NAME.test(name)) {
      throw new TeamwrightError(
        "bad_request",
        "A secret's name takes letters, digits and underscores; try one such as SEARCH_API_KEY.",
      );
    }
    await putSecret(this.database, { name, encrypted: this.cipher.encrypt(name, value) });
  }

  async delete(name: string): Promise<void> {
    await deleteSecret(this.database, name);
  }

  async credentials(consent: Consent): Promise<Credentials> {
    return new Credentials({ environment: process.env, ...(await this.openAll()), consent });
  }

  /** Moves every key that the document writes out into the store. `names` are the secrets that now hold them. */
  async storeLiterals(root: Component): Promise<{ component: Component; names: string[] }> {
    const literals = literalCredentials(root);
    const encrypted = literals.length ? [...(await this.values())].filter(([name]) => GENERATED_NAME.test(name)) : [];
    const nameOf = new Map(encrypted.map(([name, value]) => [value, name]));
    const names = new Set<string>();
    let component = root;
    for (const field of literals) {
      const { path, value, keys, isPart } = field;
      for (const key of keysOf(field)) {
        const label = isPart ? `${path.findLast((step) => typeof step === "string")}_key` : String(path.at(-1));
        const name = nameOf.get(key) ?? (await this.add(label, key));
        nameOf.set(key, name);
        names.add(name);
      }
      component = setAt(
        component,
        path,
        replaceSpans(value, keys, (key) => referenceTo(String(nameOf.get(key)))),
      );
    }
    return { component, names: [...names] };
  }

  /** `database` is this store's own, or a wrapper of it that retries. */
  signIns(database = this.database): EncryptedSignIns {
    return new EncryptedSignIns(database, this.cipher);
  }

  /** Those that a team can refer to, which sign-ins are not. */
  private async named(): Promise<EncryptedSecret[]> {
    return (await listSecrets(this.database)).filter(({ name }) => SECRET_NAME.test(name));
  }

  private async openAll(): Promise<{ stored: Map<string, string>; locked: Set<string> }> {
    const [stored, locked] = [new Map<string, string>(), new Set<string>()];
    for (const { name, encrypted } of await this.named()) {
      const value = this.cipher.decrypt(name, encrypted);
      if (value === undefined) locked.add(name);
      else stored.set(name, value);
    }
    return { stored, locked };
  }

  /** The suffix keeps a file's key from taking a name, such as OPENAI_API_KEY, that other teams fall back on. */
  private async add(field: string, value: string): Promise<string> {
    const name = `${field.replace(/\W+/g, "_").replace(/^\d/, "_$&")}_${randomBytes(4).toString("hex")}`.toUpperCase();
    await this.set(name, value);
    return name;
  }
}
