import type { Database } from "@/db/database";
import { addAllowedHost, listAllowedHosts, removeAllowedHost } from "@/db/settings/allowed-hosts";
import { TeamwrightError } from "@/lib/base/errors";
import { hostsInEnvironment, normalizeHost } from "@/lib/security/outbound/hosts";

export interface AllowedHost {
  host: string;
  /** One from `TEAMWRIGHT_ALLOW_HOSTS` cannot be removed in the studio. */
  source: "studio" | "environment";
}

/** The hosts that the outbound guard lets through although they are not public. */
export class AllowedHostService {
  constructor(private readonly database: Database) {}

  async list(): Promise<AllowedHost[]> {
    const fixed = new Set(hostsInEnvironment(process.env));
    const hosts = new Set([...fixed, ...(await listAllowedHosts(this.database))]);
    return [...hosts].map((host) => ({ host, source: fixed.has(host) ? "environment" : "studio" }));
  }

  /** Gives the entry as it is stored. */
  async add(entry: string): Promise<string> {
    const host = normalizeHost(entry);
    if (!host) {
      const message = `“${entry}” is not a host; give a name or an IP address, with a port if you like, such as localhost:3000.`;
      throw new TeamwrightError("bad_request", message);
    }
    await addAllowedHost(this.database, host);
    return host;
  }

  async remove(entry: string): Promise<void> {
    await removeAllowedHost(this.database, normalizeHost(entry) ?? entry);
  }
}
