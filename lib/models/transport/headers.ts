import type { Credentials } from "@/lib/security/credentials";
import { assertSendableHeaders } from "@/lib/security/header-text";

/** To the SDKs, null means that the header is not sent, even if they would add it themselves. */
export type HeaderFields = Record<string, string | null>;

/**
 * The headers that a vendor's variable lists, one `Name: value` a line. They may hold credentials, so they are not for
 * an address that a file chose.
 */
export function headersIn(variable: string, credentials: Credentials): Record<string, string> {
  const lines = credentials.setting(variable)?.split("\n") ?? [];
  const fields = lines.filter((line) => line.includes(":")).map((line) => line.split(/:(.*)/s, 2));
  return Object.fromEntries(fields.map((field) => field.map((part) => part.trim())));
}

/** Keeps an SDK from sending the headers of its vendor's variable, which it reads by itself. */
export function withoutHeadersIn(variable: string, credentials: Credentials): HeaderFields {
  return Object.fromEntries(Object.keys(headersIn(variable, credentials)).map((name) => [name, null]));
}

/** The headers of a JSON request. A later layer replaces an earlier one's field, whatever its case. */
export function jsonHeaders(...layers: HeaderFields[]): HeaderFields {
  const all = [{ "user-agent": "Teamwright" }, ...layers, { "content-type": "application/json" }];
  for (const layer of layers) assertSendableHeaders(layer);
  return Object.fromEntries(all.flatMap(Object.entries).map(([name, value]) => [name.toLowerCase(), value]));
}

/** For `fetch`, which would send a null as the text "null". */
export function sentHeaders(fields: HeaderFields): Record<string, string> {
  return Object.fromEntries(Object.entries(fields).filter((field): field is [string, string] => field[1] !== null));
}

export function bearer(token: string | undefined): string | null {
  return token === undefined ? null : `Bearer ${token}`;
}
