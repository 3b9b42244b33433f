import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { allows, type Consent, consentItemsOf, isImplied, originOf } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { AZURE_SECRETS } from "@/lib/config/kinds/models/azure";
import { OLLAMA_KEY, ollamaAddress } from "@/lib/config/kinds/models/ollama";
import { namesInArgument } from "@/lib/config/kinds/tools/mcp-secrets";
import {
  credentialFieldsOf,
  expandReferences,
  isBlankKey,
  keysOf,
  literalCredentials,
  referencesIn,
  referenceTo,
} from "@/lib/config/secrets/credentials";
import { escapeInAddress, REFERENCE } from "@/lib/config/secrets/references";
import { allComponents } from "@/lib/config/walk";
import { assertSendableHeaders, assertSendableKey } from "./header-text";
import { proxyLogins } from "./outbound/proxy-settings";
import { Redactor } from "./redactor";

export interface ResolvedKey {
  value: string | undefined;
  /** The default secret that it came from, if the config named none. */
  name?: string;
  /** What to say, after the server's address, when it answers 401. */
  refusal: string;
}

interface Sources {
  environment: Record<string, string | undefined>;
  stored: ReadonlyMap<string, string>;
  /** The names of stored secrets that were encrypted with another key. */
  locked?: ReadonlySet<string>;
  consent: Consent;
}

/** A team can never read Teamwright's own keys. */
const RESERVED = new Set(["TEAMWRIGHT_TOKEN", "TEAMWRIGHT_SECRET_KEY"]);

export function secretsNamedBy(root: Component): string[] {
  const fields = allComponents(root).flatMap(({ component }) => credentialFieldsOf(component));
  const lent = consentItemsOf(root).flatMap((consentItem) =>
    consentItem.action === "lend_secret" ? [consentItem.secret] : [],
  );
  return [...new Set([...fields.flatMap(({ secrets }) => secrets), ...lent])];
}

function encryptedElsewhere(name: string): string {
  return `${name} was encrypted with another key; give every process the TEAMWRIGHT_SECRET_KEY that encrypted it, or enter it again in the Library.`;
}

/** Resolves `${NAME}` for adapters, from the environment first and then the store, and redacts what it hands out. */
export class Credentials {
  readonly redactor = new Redactor();

  constructor(private readonly sources: Sources) {
    // The programs that we start have the proxy's password, and may print their environment.
    for (const login of proxyLogins()) if (login.includes(":")) this.redactor.add(login);
  }

  get consent(): Consent {
    return this.sources.consent;
  }

  /** A value that is not secret, such as `OPENAI_BASE_URL`. */
  setting(name: string): string | undefined {
    if (RESERVED.has(name)) return undefined;
    const { environment, stored } = this.sources;
    return (Object.hasOwn(environment, name) && environment[name]?.trim()) || stored.get(name);
  }

  expand(text: string): string {
    return expandReferences(text, (name) => {
      const value = this.setting(name);
      if (value === undefined && this.sources.locked?.has(name))
        throw new TeamwrightError("secret_missing", `The secret ${encryptedElsewhere(name)}`);
      if (value === undefined) {
        throw new TeamwrightError(
          "secret_missing",
          `The secret ${name} has no value; add it in the Library, or set ${name} in the environment.`,
        );
      }
      this.redactor.add(value);
      return value;
    });
  }

  expandAll(record: Record<string, string> = {}): Record<string, string> {
    return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, this.expand(value)]));
  }

  /** Fails, with the remedy, if HTTP cannot carry one of them. */
  expandHeaders(headers: Record<string, string> | undefined): Record<string, string> {
    const expanded = this.expandAll(headers);
    assertSendableHeaders(expanded);
    return expanded;
  }

  /** For a whole address, or a piece of one that starts in its `place`. Nothing before the path is filled in. */
  expandAddress(address: string, place: "path" | "query" = "path"): string {
    const pathStart = /^\w+:\/\/[^/?#]*/.exec(address)?.[0].length ?? 0;
    return address.replace(REFERENCE, (reference, _name, offset: number) => {
      if (offset < pathStart) return reference;
      const escaped = escapeInAddress(this.expand(reference), address.lastIndexOf("?", offset) < 0 ? place : "query");
      this.redactor.add(escaped);
      return escaped;
    });
  }

  /** A command's arguments. `env` is its own environment, with the references filled in. */
  expandArguments(args: string[], env: Record<string, string>): string[] {
    return args.map((argument, index) => {
      const names = namesInArgument(args, index);
      return expandReferences(argument, (name) => {
        if (!names.includes(name)) return referenceTo(name);
        return Object.hasOwn(env, name) ? String(env[name]) : this.expand(referenceTo(name));
      });
    });
  }

  /** The key that a config names, else the first default one that is set and may go to the config's `address`. */
  key(written: string | undefined, fallback: { name: string | string[]; address?: string | undefined }): ResolvedKey {
    if (written !== undefined && !isBlankKey(written)) {
      const value = this.expand(written).trim();
      assertSendableKey(value, referencesIn(written)[0]);
      return { value, refusal: "refused the API key; enter the right key for this model." };
    }
    const { address } = fallback;
    const names = [fallback.name].flat();
    const set = names.filter((name) => this.setting(name));
    if (!set.length) {
      const locked = names.find((name) => this.sources.locked?.has(name));
      if (locked) return { value: undefined, refusal: `wants an API key, and ${encryptedElsewhere(locked)}` };
      return { value: undefined, refusal: `wants an API key; give the model one, or set ${names.join(" or ")}.` };
    }
    const name = set.find(
      (secret) =>
        !address || this.consentItems({ action: "send_secret", origin: originOf(address), secret, implied: true }),
    );
    if (!name) {
      const refusal = `wants an API key, and ${set[0]} was not sent to an address that the file chose; trust the team (--trust on the command line), or give the model its own key.`;
      return { value: undefined, refusal };
    }
    const refusal = `refused the API key in ${name}; correct it, or give the model its own key.`;
    const value = this.expand(referenceTo(name)).trim();
    assertSendableKey(value, name);
    return { value, name, refusal };
  }

  /** What the team would do that has no consent. A default key that is not set cannot be sent, so it is left out. */
  unconsented(team: Component): ConsentItem[] {
    const isUnsetDefaultKey = (consentItem: ConsentItem): boolean =>
      consentItem.action === "send_secret" && isImplied(consentItem) && !this.setting(consentItem.secret);
    return consentItemsOf(team).filter(
      (consentItem) => !this.consentItems(consentItem) && !isUnsetDefaultKey(consentItem),
    );
  }

  /** A key needs no consent to go where the user's own setting points, as `OPENAI_API_KEY` to `OPENAI_BASE_URL`. */
  private consentItems(consentItem: ConsentItem): boolean {
    if (allows(this.sources.consent, consentItem)) return true;
    return (
      consentItem.action === "send_secret" &&
      originOf(this.ownAddressFor(consentItem.secret) ?? "") === consentItem.origin
    );
  }

  private ownAddressFor(secret: string): string | undefined {
    if (AZURE_SECRETS.includes(secret)) return this.setting("AZURE_OPENAI_ENDPOINT");
    if (secret === OLLAMA_KEY) return ollamaAddress(this.setting("OLLAMA_HOST") ?? "");
    return secret.endsWith("_API_KEY") ? this.setting(secret.replace(/API_KEY$/, "BASE_URL")) : undefined;
  }

  /** Fails before anything runs if a secret that the team names has no value, and starts redacting all its keys. */
  prepare(team: Component): void {
    for (const name of secretsNamedBy(team)) this.expand(referenceTo(name));
    for (const key of literalCredentials(team).flatMap(keysOf)) this.redactor.add(key);
  }
}
