import type { Component } from "@/lib/config/component";
import {
  credentialFieldsOf,
  expandReferences,
  isBlankKey,
  literalCredentials,
  referencesIn,
} from "@/lib/config/credentials";
import { TeamwrightError } from "@/lib/config/errors";
import { allows, type Consent, isImplied, originOf, type Permit, permitsOf } from "@/lib/config/permits";
import { allComponents } from "@/lib/config/walk";
import { Redactor } from "./redactor";

export interface ResolvedKey {
  value: string | undefined;
  /** What to say, after the server's address, when it answers 401. */
  refusal: string;
}

interface Sources {
  environment: Record<string, string | undefined>;
  stored: ReadonlyMap<string, string>;
  consent: Consent;
}

/** Teamwright's own keys are never lent to a team. */
const RESERVED = new Set(["TEAMWRIGHT_TOKEN", "TEAMWRIGHT_SECRET_KEY"]);

export function secretsNamedBy(root: Component): string[] {
  const fields = allComponents(root).flatMap(({ component }) => credentialFieldsOf(component));
  return [...new Set(fields.flatMap(({ value }) => referencesIn(value)))];
}

/** Resolves `${NAME}` for adapters, from the environment first and then the store, and redacts what it hands out. */
export class Credentials {
  readonly redactor = new Redactor();

  constructor(private readonly sources: Sources) {}

  /** A value that is not secret, such as `OPENAI_BASE_URL`. */
  setting(name: string): string | undefined {
    if (RESERVED.has(name)) return undefined;
    const { environment, stored } = this.sources;
    return (Object.hasOwn(environment, name) && environment[name]?.trim()) || stored.get(name);
  }

  expand(text: string): string {
    return expandReferences(text, (name) => {
      const value = this.setting(name);
      if (value === undefined) {
        throw new TeamwrightError(
          "secret_missing",
          `The secret ${name} has no value; enter the key again in the builder, or set ${name} in the environment.`,
        );
      }
      this.redactor.add(value);
      return value;
    });
  }

  expandAll(record: Record<string, string> = {}): Record<string, string> {
    return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, this.expand(value)]));
  }

  /** The key that a config names, else the default one, which goes to an address from the config only with consent. */
  key(written: string | undefined, fallback: { name: string; address?: string | undefined }): ResolvedKey {
    if (written !== undefined && !isBlankKey(written)) {
      return { value: this.expand(written), refusal: "refused the API key; enter the right key for this model." };
    }
    const { name, address } = fallback;
    const value = this.setting(name);
    if (value === undefined) return { value, refusal: `wants an API key; give the model one, or set ${name}.` };
    if (address && !this.permits({ action: "send_secret", origin: originOf(address), secret: name, implied: true })) {
      const refusal = `wants an API key, and ${name} was not sent to an address that the file chose; trust the team (--trust on the command line), or give the model its own key.`;
      return { value: undefined, refusal };
    }
    this.redactor.add(value);
    return { value, refusal: `refused the API key in ${name}; correct it, or give the model its own key.` };
  }

  /** What the team would do that has no consent. A default key that is not set cannot be sent, so it is left out. */
  unconsented(team: Component): Permit[] {
    const isMoot = (permit: Permit): boolean =>
      permit.action === "send_secret" && isImplied(permit) && !this.setting(permit.secret);
    return permitsOf(team).filter((permit) => !this.permits(permit) && !isMoot(permit));
  }

  /** `OPENAI_API_KEY` needs no consent to go where the user's own `OPENAI_BASE_URL` points. */
  private permits(permit: Permit): boolean {
    if (allows(this.sources.consent, permit)) return true;
    if (permit.action !== "send_secret" || !permit.secret.endsWith("_API_KEY")) return false;
    const ownAddress = this.setting(permit.secret.replace(/API_KEY$/, "BASE_URL"));
    return ownAddress !== undefined && originOf(ownAddress) === permit.origin;
  }

  /** Fails before anything runs if a secret that the team names has no value, and starts redacting all its keys. */
  prepare(team: Component): void {
    for (const name of secretsNamedBy(team)) this.expand(`\${${name}}`);
    for (const { value } of literalCredentials(team)) this.redactor.add(value);
  }
}
