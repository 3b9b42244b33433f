import { TeamwrightError } from "@/lib/base/errors";
import type { Component } from "@/lib/config/component";
import { describeConsentItem, endpointConsent, isImplied } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { Credentials, secretsNamedBy } from "@/lib/security/credentials";
import { storedSecrets } from "./stored";

export function needsTrust(consentItems: ConsentItem[]): TeamwrightError {
  return new TeamwrightError(
    "consent_required",
    `This file would ${consentItems.map(describeConsentItem).join(", and ")}; add --trust to allow that.`,
  );
}

/** Naming a file allows its endpoints. `trust` allows the rest. */
export async function credentialsForRun(
  team: Component,
  { appdir, trust, secrets }: { appdir: string; trust: boolean; secrets?: Record<string, string> | undefined },
): Promise<Credentials> {
  const consent = trust ? "trusted" : endpointConsent(team);
  const environment = { ...process.env, ...secrets };
  const isStoreNeeded = secretsNamedBy(team).some((name) => !environment[name]);
  const credentials = new Credentials({
    environment,
    stored: new Map(isStoreNeeded ? await storedSecrets(appdir) : []),
    consent,
  });
  const unconsented = credentials.unconsented(team);
  if (!unconsented.every(isImplied)) {
    // The refusal names all that --trust would allow, also what a run can do without.
    const { neededInstalls } = await import("@/lib/tools/python/packages");
    throw needsTrust([...unconsented, ...(await neededInstalls(team, appdir))]);
  }
  credentials.prepare(team);
  return credentials;
}
