import pg from "pg";
import { messageOf, TeamwrightError } from "@/lib/config/errors";

/** What every connection to that address uses. */
export function connectionTo(url: string) {
  return {
    connectionString: url,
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
    const { host, port, database } = new pg.Client(url);
    return `${host}:${port}/${database}`;
  } catch (error) {
    const message = `The PostgreSQL address cannot be used (${messageOf(error)}); write it as postgres://user:password@host:port/name, with special characters percent-encoded.`;
    throw new TeamwrightError("bad_request", message);
  }
}
