import { existsSync } from "node:fs";
import type { Component } from "@/lib/config/component";
import { TeamwrightError } from "@/lib/config/errors";
import { describePermit, endpointConsent, isImplied, type Permit } from "@/lib/config/permits";
import { Credentials, secretsNamedBy } from "@/lib/security/credentials";
import { databaseFile } from "@/lib/studio/locations";

/** The store is opened only for a secret that the environment lacks, and a run never creates it. */
async function storedSecrets(appdir: string): Promise<Map<string, string>> {
  if (!existsSync(databaseFile(appdir))) return new Map();
  const [{ openStudioDatabase }, { SecretStore }] = await Promise.all([
    import("@/lib/studio/studio"),
    import("@/lib/studio/secret-store"),
  ]);
  return new SecretStore(await openStudioDatabase({ appdir }), appdir).values();
}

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
    stored: isStoreNeeded ? await storedSecrets(appdir) : new Map(),
    consent,
  });
  const unconsented = credentials.unconsented(team).filter((permit) => !isImplied(permit));
  if (unconsented.length) throw needsTrust(unconsented);
  credentials.prepare(team);
  return credentials;
}
