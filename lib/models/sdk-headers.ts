import type { Credentials } from "@/lib/security/credentials";

/**
 * Each vendor's SDK adds the headers listed in an environment variable to every request. They may hold credentials,
 * so these entries take them off a request to an address that a file chose.
 */
export function withoutHeadersFrom(variable: string, credentials: Credentials): Record<string, null> {
  const lines = credentials.setting(variable)?.split("\n") ?? [];
  return Object.fromEntries(lines.flatMap((line) => (line.includes(":") ? [[line.split(":")[0]?.trim(), null]] : [])));
}
