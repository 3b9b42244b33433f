// Chromium reads no variable for certificates, so its profile is given those of NODE_EXTRA_CA_CERTS.
import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isObject, parseJson, sameJson } from "@/lib/base/json";
import { makeScratch } from "@/lib/files/scratch";
import { writeWhole } from "@/lib/files/write-whole";
import { extraCertificates } from "@/lib/security/outbound/certificates";

export interface Profile {
  /** If it is empty, Playwright makes one and removes it. */
  folder: string;
  /** Removes a temporary one. The browser must have ended. */
  discard(): void;
}

/**
 * This is the preference behind the CACertificates policy. With it, chains, names and dates are still checked, which
 * they are not with the flag that lists keys.
 */
async function trustOnly(certificates: string[], folder: string): Promise<void> {
  const file = join(folder, "Default", "Preferences");
  const stored = parseJson(await readFile(file, "utf8").catch(() => "{}"));
  const preferences = isObject(stored) ? stored : {};
  const section = isObject(preferences.certificates) ? preferences.certificates : {};
  const ca_certificates = certificates.map((pem) => pem.replace(/-----[^-]+-----|\s/g, ""));
  if (sameJson(section.ca_certificates ?? [], ca_certificates)) return;
  await mkdir(dirname(file), { recursive: true });
  await writeWhole(file, JSON.stringify({ ...preferences, certificates: { ...section, ca_certificates } }));
}

/** The folder that the user keeps, or else a temporary one. A kept one loses an authority that is no longer named. */
export async function prepareProfile(kept: string | undefined): Promise<Profile> {
  const certificates = extraCertificates();
  if (kept) await trustOnly(certificates, kept);
  if (kept || !certificates.length) return { folder: kept ?? "", discard() {} };
  const { folder, remove } = makeScratch();
  await trustOnly(certificates, folder);
  return { folder, discard: remove };
}
