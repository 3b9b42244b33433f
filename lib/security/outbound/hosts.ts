// The `host[:port]` entries with which a user allows a host.
import { isIPv6 } from "node:net";

export const ALLOW_HOSTS = "TEAMWRIGHT_ALLOW_HOSTS";

const ENTRY = /^(\[[^\]]+\]|[^\s:/\\?#@*,[\]]+)(?::(\d+))?$/;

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
