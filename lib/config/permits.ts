// What a team would do that needs the user's consent.
import type { Component } from "./component";
import { credentialFieldsOf, referencesIn } from "./credentials";
import { findKind } from "./registry";
import { parseConfig } from "./resolve";
import { allComponents } from "./walk";

export type Permit =
  | { action: "contact"; origin: string }
  /** `implied`: the config names no key, so the default one would go. The team can run without it. */
  | { action: "send_secret"; origin: string; secret: string; implied: boolean };

/** The ids of the permits given, or `"all"` for a team that the user wrote or trusts whole. */
export type Consent = "all" | string[];

export function originOf(address: string): string {
  return URL.canParse(address) ? new URL(address).origin : address;
}

export function permitId(permit: Permit): string {
  return permit.action === "contact" ? `contact ${permit.origin}` : `send ${permit.secret} ${permit.origin}`;
}

export function allows(consent: Consent, permit: Permit): boolean {
  return consent === "all" || consent.includes(permitId(permit));
}

export function describePermit(permit: Permit): string {
  return permit.action === "contact"
    ? `contact ${permit.origin}`
    : `send your secret ${permit.secret} to ${permit.origin}`;
}

function permitsOfOne(component: Component): Permit[] {
  const kind = findKind(component.provider);
  const config = kind?.endpoint && parseConfig(kind, component.config).data;
  const { address, defaultKey } = (config && kind.endpoint?.(config)) || {};
  if (!address) return [];
  const origin = originOf(address);
  const named = credentialFieldsOf(component).flatMap(({ value }) => referencesIn(value));
  return [
    { action: "contact", origin },
    ...named.map((secret): Permit => ({ action: "send_secret", origin, secret, implied: false })),
    ...[defaultKey ?? []].flat().map((secret): Permit => ({ action: "send_secret", origin, secret, implied: true })),
  ];
}

/** Each permit once. A secret that is both named and implied counts as named. */
export function permitsOf(root: Component): Permit[] {
  const permits = new Map<string, Permit>();
  for (const permit of allComponents(root).flatMap(({ component }) => permitsOfOne(component))) {
    if (!permits.has(permitId(permit)) || !isImplied(permit)) permits.set(permitId(permit), permit);
  }
  return [...permits.values()];
}

export function isImplied(permit: Permit): boolean {
  return permit.action === "send_secret" && permit.implied;
}

/** What naming a file on the command line, or posting it to the API, allows without `trust`: its endpoints. */
export function endpointConsent(root: Component): string[] {
  return permitsOf(root)
    .filter((permit) => permit.action === "contact")
    .map(permitId);
}
