import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { describePermit, endpointConsent, isImplied, type Permit } from "@/lib/config/permits";
import { Credentials, secretsNamedBy } from "@/lib/security/credentials";
import { storedSecrets } from "./stored";

export function needsTrust(permits: Permit[]): TeamwrightError {
  return new TeamwrightError(
    "consent_required",
    `This file would ${permits.map(describePermit).join(", and ")}; add --trust to allow that.`,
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
  const unconsented = credentials.unconsented(team).filter((permit) => !isImplied(permit));
  if (unconsented.length) throw needsTrust(unconsented);
  credentials.prepare(team);
  return credentials;
}
