import type { Database } from "@/db/database";
import { type Naming, type StoredNames, storeGeneratedSecrets } from "@/db/settings/generated-secrets";
import { deleteSecret, type EncryptedSecret, listSecrets, putSecret } from "@/db/settings/secrets";
import { TeamwrightError } from "@/lib/base/errors";
import { freeName } from "@/lib/base/free-name";
import { setAt } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import { keysOf, literalCredentials, referencesIn, referenceTo, SECRET_NAME } from "@/lib/config/secrets/credentials";
import { replaceSpans } from "@/lib/config/secrets/key-spans";
import { secretNamer } from "@/lib/config/secrets/secret-names";
import { Cipher } from "@/lib/security/cipher";
import { Credentials } from "@/lib/security/credentials";
import { EncryptedSignIns } from "./sign-in-store";

export interface SecretSummary {
  name: string;
  /** `shadowed`: the environment has this name too, and comes first. `locked`: it was encrypted with another key. */
  state: "ready" | "shadowed" | "locked";
}

/** Generated names that `generated_secrets` does not list, because they are older than that table. */
const RANDOM_NAME = /_[\dA-F]{8}$/;

/** The encrypted store. Values go in, and come out only as `Credentials` for a run. */
export class SecretStore {
  private readonly cipher: Cipher;

  /** `keepsKeys` is for documents that are stored elsewhere, where a search for the uses of a secret would miss them. */
  constructor(
    private readonly database: Database,
    appdir: string,
    private readonly keepsKeys = false,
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
  async set(name: string, value: string, { replace = true } = {}): Promise<void> {
    if (!SECRET_NAME.test(name)) {
      throw new TeamwrightError(
        "bad_request",
        "A secret's name takes letters, digits and underscores; try one such as SEARCH_API_KEY.",
      );
    }
    await putSecret(this.database, { name, encrypted: this.cipher.encrypt(name, value) }, replace);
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
    if (!literals.length) return { component: root, names: [] };
    const nameFor = secretNamer(root);
    const wanted = literals.flatMap((field) => keysOf(field).map((key) => ({ key, name: nameFor(field) })));
    const mentioned = referencesIn(JSON.stringify(root));
    const choose = (names: StoredNames): Naming => this.chooseNames(wanted, names, mentioned);
    const { nameOf } = await storeGeneratedSecrets(this.database, choose, this.keepsKeys);
    const component = literals.reduce(
      (result, { path, value, keys }) =>
        setAt(
          result,
          path,
          replaceSpans(value, keys, (key) => referenceTo(String(nameOf.get(key)))),
        ),
      root,
    );
    return { component, names: [...nameOf.values()] };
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

  /** A file's key never takes a name that the user chose, whose value may later be a key that the file must not get. */
  private chooseNames(
    wanted: { key: string; name: string }[],
    { stored, generated }: StoredNames,
    mentioned: string[],
  ): Naming {
    const reusable = stored.filter(({ name }) => generated.has(name) || RANDOM_NAME.test(name));
    const holderOf = new Map(reusable.map(({ name, encrypted }) => [this.cipher.decrypt(name, encrypted), name]));
    const taken = new Set([...stored.map(({ name }) => name), ...generated, ...mentioned, ...Object.keys(process.env)]);
    const naming: Naming = { nameOf: new Map(), added: [] };
    for (const { key, name: stem } of wanted) {
      const holder = naming.nameOf.get(key) ?? holderOf.get(key);
      const name =
        holder ??
        freeName(
          stem,
          (other) => taken.has(other),
          (number) => `${stem}_${number}`,
        );
      if (!holder) naming.added.push({ name, encrypted: this.cipher.encrypt(name, key) });
      taken.add(name);
      naming.nameOf.set(key, name);
    }
    return naming;
  }
}
