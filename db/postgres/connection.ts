import pg from "pg";
import { messageOf, TeamwrightError } from "@/lib/base/errors";

/** Unless it is told otherwise, the driver takes each of these for `verify-full`, and so refuses what `psql` opens. */
const LAX_TLS = /[?&]sslmode=(prefer|require|verify-ca)(?=&|$)/;

/** What every connection to that address uses. */
export function connectionTo(url: string) {
  return {
    connectionString: url.replace(LAX_TLS, (mode) => `${mode}&uselibpqcompat=true`),
    fallback_application_name: "teamwright",
    connectionTimeoutMillis: 10_000,
    // A server that has vanished, as in a failover, closes no connection, and the system would wait a quarter of an hour.
    query_timeout: 60_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

/** The address without its password or options, for messages. */
export function nameOf(url: string): string {
  try {
    const { host, port, database } = new pg.Client(connectionTo(url));
    return `${host}:${port}/${database}`;
  } catch (error) {
    const isOfTls = error instanceof Error && ("path" in error || /sslmode/.test(error.message));
    const remedy = isOfTls
      ? "check its sslmode, and the files that sslrootcert, sslcert and sslkey name"
      : "write it as postgres://user:password@host:port/name, with special characters percent-encoded";
    const message = `The PostgreSQL address cannot be used (${messageOf(error)}); ${remedy}.`;
    throw new TeamwrightError("bad_request", message);
  }
}
