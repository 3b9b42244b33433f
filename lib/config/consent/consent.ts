// What a team would do that needs the user's consent.
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "../component";
import type { ConsentItem } from "../consent-item";
import type { Endpoint } from "../kind";
import { findKind } from "../registry";
import { parseConfig } from "../resolve";
import { credentialFieldsOf } from "../secrets/credentials";
import { allComponents } from "../walk";

/**
 * The ids of the consent items given. `"all"`, alone or in the list, marks a team that the user built, and covers everything
 * but installs. `"trusted"` is `--trust`, which covers those too.
 */
export type Consent = "trusted" | "all" | string[];

export function originOf(address: string): string {
  return URL.canParse(address) ? new URL(address).origin : address;
}

export function consentItemId(consentItem: ConsentItem): string {
  switch (consentItem.action) {
    case "contact":
      return `contact ${consentItem.origin}`;
    case "send_secret":
      return `send ${consentItem.secret} ${consentItem.origin}`;
    case "run_command":
      return `run ${consentItem.command}`;
    case "install":
      return `install ${consentItem.package}`;
    case "grant":
      return `grant ${consentItem.what}`;
    case "lend_secret":
      return `lend ${consentItem.secret} ${consentItem.to}`;
  }
}

const idsIn = memoizeByObject((consent: string[]) => new Set(consent));

export function allows(consent: Consent, consentItem: ConsentItem): boolean {
  if (consent === "trusted") return true;
  const given = consent === "all" ? new Set<string>([consent]) : idsIn(consent);
  return given.has(consentItemId(consentItem)) || (given.has("all") && consentItem.action !== "install");
}

export function extendConsent(consent: Consent, ids: string[]): Consent {
  if (consent === "trusted") return consent;
  const given: string[] = [consent].flat();
  const added = given.includes("all")
    ? ids.filter((id) => id.startsWith("install "))
    : ids.filter((id) => id !== "all");
  return added.length ? [...new Set([...given, ...added])] : consent;
}

/** Completes "This team would …". */
export function describeConsentItem(consentItem: ConsentItem): string {
  switch (consentItem.action) {
    case "contact":
      return `contact ${consentItem.origin}`;
    case "send_secret":
      return `send your secret ${consentItem.secret} to ${consentItem.origin}`;
    case "run_command":
      return `run this command outside the sandbox: ${consentItem.command}`;
    case "install":
      return `install the package ${consentItem.package}`;
    case "grant":
      return consentItem.what;
    case "lend_secret":
      return `give your secret ${consentItem.secret} to ${consentItem.to}`;
  }
}

function endpointConsentItems(component: Component, { address, defaultKey }: Endpoint = {}): ConsentItem[] {
  if (!address) return [];
  const origin = originOf(address);
  const named = credentialFieldsOf(component).flatMap(({ secrets }) => secrets);
  return [
    { action: "contact", origin },
    ...named.map((secret): ConsentItem => ({ action: "send_secret", origin, secret, implied: false })),
    ...[defaultKey ?? []]
      .flat()
      .map((secret): ConsentItem => ({ action: "send_secret", origin, secret, implied: true })),
  ];
}

/** Without those of the parts inside it. */
export function ownConsentItems(component: Component): ConsentItem[] {
  const kind = findKind(component.provider);
  const config = kind && (kind.endpoint || kind.consentItems) && parseConfig(kind, component.config).data;
  if (!kind || !config) return [];
  return [
    ...endpointConsentItems(component, kind.endpoint?.(config)),
    ...(kind.consentItems?.(config, component) ?? []),
  ];
}

/** Each consent item once. A secret that is both named and implied counts as named. */
export function consentItemsOf(root: Component): ConsentItem[] {
  const consentItems = new Map<string, ConsentItem>();
  for (const consentItem of allComponents(root).flatMap(({ component }) => ownConsentItems(component))) {
    if (!consentItems.has(consentItemId(consentItem)) || !isImplied(consentItem))
      consentItems.set(consentItemId(consentItem), consentItem);
  }
  return [...consentItems.values()];
}

export function isImplied(consentItem: ConsentItem): boolean {
  return consentItem.action === "send_secret" && consentItem.implied;
}

/** What naming a file on the command line, or posting it to the API, allows without `trust`: endpoints and collections. */
export function endpointConsent(root: Component): string[] {
  return consentItemsOf(root)
    .filter(
      (consentItem) => consentItem.action === "contact" || (consentItem.action === "grant" && consentItem.likeEndpoint),
    )
    .map(consentItemId);
}
