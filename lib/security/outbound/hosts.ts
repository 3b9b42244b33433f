// The `host[:port]` entries with which a user allows a host.
import { isIP, isIPv6 } from "node:net";

export const ALLOW_HOSTS = "TEAMWRIGHT_ALLOW_HOSTS";

const ENTRY = /^(\[[^\]]+\]|[^\s:/\\?#@*,[\]]+)(?::(\d+))?$/;

/** Two labels or more, none empty, and the last not a number: a proxy may read anything else as an IP address. */
const FULL_NAME = /^([\w-]+\.)+[a-z][a-z\d-]+$/;
/** The endings that private networks use, and public domains that exist to point at private addresses. */
const INTERNAL_DOMAIN =
  /(^|\.)(local(host|domain)?\d?|internal|intra(net)?|private|corp|home|lan|arpa|svc|consul|(nip|sslip)\.io|(localtest|lvh)\.me)$/;

/** `example.com.` and `example.com` are one host. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/\.$/, "");
}

export function portOf(url: URL): number {
  return Number(url.port || (url.protocol === "https:" ? 443 : 80));
}

export function hostAndPortOf(url: URL): string {
  return `${hostOf(url)}:${portOf(url)}`;
}

/** Whether the host is a name that, by its spelling alone, is not of the public internet. */
export function looksInternal(url: URL): boolean {
  const host = hostOf(url);
  return !isIP(host.replace(/^\[|\]$/g, "")) && (!FULL_NAME.test(host) || INTERNAL_DOMAIN.test(host));
}

/** The one spelling of an entry, or nothing if it is not one. A pasted web address stands for its host and port. */
export function normalizeHost(entry: string): string | undefined {
  const text = entry.trim();
  if (/^https?:\/\//i.test(text)) return URL.canParse(text) ? hostAndPortOf(new URL(text)) : undefined;
  const [, name, port] = ENTRY.exec(isIPv6(text) ? `[${text}]` : text) ?? [];
  if (!name || !URL.canParse(`http://${name}:${port ?? 80}`)) return undefined;
  const host = hostOf(new URL(`http://${name}`));
  return port ? `${host}:${Number(port)}` : host;
}

/** An entry that cannot be read allows nothing. */
export function hostsInEnvironment(environment: Record<string, string | undefined>): string[] {
  return (environment[ALLOW_HOSTS] ?? "").split(",").flatMap((entry) => normalizeHost(entry) ?? []);
}
