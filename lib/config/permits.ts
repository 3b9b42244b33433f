// What a team would do that needs the user's consent.
import type { Component } from "./component";
import { credentialFieldsOf } from "./credentials";
import type { Endpoint } from "./kind";
import { findKind } from "./registry";
import { parseConfig } from "./resolve";
import { allComponents } from "./walk";

export type Permit =
  | { action: "contact"; origin: string }
  /** `implied`: the config names no key, so the default one would go. The team can run without it. */
  | { action: "send_secret"; origin: string; secret: string; implied: boolean }
  /** A command line on the host, with its folder and the names of its environment. */
  | { action: "run_command"; command: string }
  | { action: "install"; package: string }
  /**
   * `what` completes "This team would …", as in "read the file /srv/sales.db". `likeEndpoint`: a review lists it, but
   * it needs no `--trust`.
   */
  | { action: "grant"; what: string; likeEndpoint?: true }
  /** A secret goes to code or to a command. */
  | { action: "lend_secret"; secret: string; to: string };

/**
 * The ids of the permits given. `"all"`, alone or in the list, marks a team that the user built, and covers everything
 * but installs. `"trusted"` is `--trust`, which covers those too.
 */
export type Consent = "trusted" | "all" | string[];

export function originOf(address: string): string {
  return URL.canParse(address) ? new URL(address).origin : address;
}

export function permitId(permit: Permit): string {
  switch (permit.action) {
    case "contact":
      return `contact ${permit.origin}`;
    case "send_secret":
      return `send ${permit.secret} ${permit.origin}`;
    case "run_command":
      return `run ${permit.command}`;
    case "install":
      return `install ${permit.package}`;
    case "grant":
      return `grant ${permit.what}`;
    case "lend_secret":
      return `lend ${permit.secret} ${permit.to}`;
  }
}

export function allows(consent: Consent, permit: Permit): boolean {
  if (consent === "trusted") return true;
  const given: string[] = [consent].flat();
  return given.includes(permitId(permit)) || (given.includes("all") && permit.action !== "install");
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
export function describePermit(permit: Permit): string {
  switch (permit.action) {
    case "contact":
      return `contact ${permit.origin}`;
    case "send_secret":
      return `send your secret ${permit.secret} to ${permit.origin}`;
    case "run_command":
      return `run this command outside the sandbox: ${permit.command}`;
    case "install":
      return `install the package ${permit.package}`;
    case "grant":
      return permit.what;
    case "lend_secret":
      return `give your secret ${permit.secret} to ${permit.to}`;
  }
}

function endpointPermits(component: Component, { address, defaultKey }: Endpoint = {}): Permit[] {
  if (!address) return [];
  const origin = originOf(address);
  const named = credentialFieldsOf(component).flatMap(({ secrets }) => secrets);
  return [
    { action: "contact", origin },
    ...named.map((secret): Permit => ({ action: "send_secret", origin, secret, implied: false })),
    ...[defaultKey ?? []].flat().map((secret): Permit => ({ action: "send_secret", origin, secret, implied: true })),
  ];
}

function permitsOfOne(component: Component): Permit[] {
  const kind = findKind(component.provider);
  const config = kind && (kind.endpoint || kind.permits) && parseConfig(kind, component.config).data;
  if (!kind || !config) return [];
  return [...endpointPermits(component, kind.endpoint?.(config)), ...(kind.permits?.(config, component) ?? [])];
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

/** What naming a file on the command line, or posting it to the API, allows without `trust`: endpoints and collections. */
export function endpointConsent(root: Component): string[] {
  return permitsOf(root)
    .filter((permit) => permit.action === "contact" || (permit.action === "grant" && permit.likeEndpoint))
    .map(permitId);
}
