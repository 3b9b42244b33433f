import type { Credentials } from "@/lib/security/credentials";

/**
 * The headers that a vendor's variable lists, one `Name: value` a line. They may hold credentials, so they are not for
 * an address that a file chose.
 */
export function headersIn(variable: string, credentials: Credentials): Record<string, string> {
  const lines = credentials.setting(variable)?.split("\n") ?? [];
  const fields = lines.filter((line) => line.includes(":")).map((line) => line.split(/:(.*)/s, 2));
  return Object.fromEntries(fields.map((field) => field.map((part) => part.trim())));
}
