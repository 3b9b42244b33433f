// PostgreSQL addresses. A password in one is kept apart, so that it can go to the secret store and the rest be shown.

import type { JsonObject } from "./json";
import { textOf } from "./json";

export interface PostgresAddress {
  host: string;
  port: number;
  user: string;
  database: string;
  /** As libpq's `sslmode`. */
  sslMode: string;
}

const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** Up to the last @, because people paste passwords without escaping them. */
const WITH_PASSWORD = /^(\s*[\w+]+:\/\/[^:/]*):(.*)(@[^@]*)$/s;
const PASSWORD_PARAMETER = /(?<=[?&])password=([^&]*)&?/;

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // A % that starts no escape stands for itself.
  }
}

/** The config with a password that its `url` holds moved to `password`. */
export function withPasswordApart(config: JsonObject): JsonObject {
  const written = textOf(config.url) ?? "";
  const [, parameter] = PASSWORD_PARAMETER.exec(written) ?? [];
  const rest = written.replace(PASSWORD_PARAMETER, "");
  const password = parameter ?? WITH_PASSWORD.exec(rest)?.[2];
  if (password === undefined) return config;
  const url = rest.replace(WITH_PASSWORD, "$1$3").replace(/[?&]$/, "");
  return { ...config, url, password: unescaped(password) };
}

/** Undefined unless it names a host on the network. Of its options only `sslmode` counts, so none can name another. */
export function parsePostgresUrl(written: string): PostgresAddress | undefined {
  const text = String(withPasswordApart({ url: written }).url).trim();
  if (!/^postgres(ql)?(\+\w+)?:\/\//.test(text) || !URL.canParse(text)) return undefined;
  const { hostname, port, username, pathname, searchParams } = new URL(text);
  const sslMode = searchParams.get("sslmode") ?? "prefer";
  if (!/^([\w.-]+|\[[\da-f:.]+\])$/i.test(hostname) || !SSL_MODES.includes(sslMode)) return undefined;
  const user = unescaped(username) || "postgres";
  return { host: hostname, port: Number(port || 5432), user, database: unescaped(pathname.slice(1)) || user, sslMode };
}
