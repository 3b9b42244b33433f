import { lookup } from "node:dns/promises";
import { isIP } from "node:net";
import { LRUCache } from "lru-cache";
import { messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import { isSameAddress, isThisComputer, restrictionOn } from "./addresses";
import { ALLOW_HOSTS, hostAndPortOf, hostOf, hostsInEnvironment, looksInternal, portOf } from "./hosts";
import { type ProxyServer, proxyFor } from "./proxy-settings";

/** Where this process serves. A worker has no port. */
export interface OwnAddress {
  port?: number;
  publicUrl?: URL | undefined;
}

/** A process that serves the studio: this one or another. */
export interface StudioServer extends OwnAddress {
  /** Its IP address as the database sees it. It may be on this computer, whatever this says. */
  address?: string | null;
}

export interface GuardOptions {
  /** Where `TEAMWRIGHT_ALLOW_HOSTS` is read. */
  environment?: Record<string, string | undefined>;
  /** The hosts allowed in the studio. It is asked each time, so that a change reaches runs that are under way. */
  storedHosts?(): Promise<string[]>;
  /** Those that the team itself names, as `host:port`. */
  namedHosts?: string[];
  /** No setting allows these. It is asked each time, because servers start and stop. */
  studioServers?(): Promise<StudioServer[]>;
  /** A name's IP addresses. */
  resolve?(hostname: string): Promise<string[]>;
}

/** How a host is reached: through the user's proxy, or directly at one of these IP addresses. */
export type Route = { proxy: ProxyServer } | { addresses: string[] };

async function resolveWithSystem(hostname: string): Promise<string[]> {
  return (await lookup(hostname, { all: true })).map(({ address }) => address);
}

function refusal(message: string): TeamwrightError {
  return new TeamwrightError("forbidden", message);
}

/** Decides which of the addresses that a model chooses may be contacted. `guardedFetch` makes requests through it. */
export class OutboundGuard {
  /** Behind a proxy, a look-up may take many seconds to fail. */
  private readonly proxiedNames = new LRUCache<string, Promise<string[]>>({ max: 500, ttl: 60_000 });

  constructor(private readonly options: GuardOptions = {}) {}

  /**
   * A guard that also admits the hosts and ports of these addresses, which the user has agreed to. Each name keeps the
   * answer of its first look-up, so a public site cannot later point its name at a private address.
   */
  alsoAllowing(urls: URL[]): OutboundGuard {
    const { resolve = resolveWithSystem } = this.options;
    const pinned = new Map<string, string[]>();
    return new OutboundGuard({
      ...this.options,
      namedHosts: urls.map(hostAndPortOf),
      async resolve(hostname) {
        const name = hostname.replace(/\.$/, "");
        const addresses = pinned.get(name) ?? (await resolve(hostname));
        if (urls.some((url) => hostOf(url) === name)) pinned.set(name, addresses);
        return addresses;
      },
    });
  }

  /**
   * The route by which `url` may be contacted, or a refusal that names the remedy. It connects to nothing.
   * The caller must use this route, because the name may give another answer if it is looked up again.
   */
  async admit(url: URL): Promise<Route> {
    if (url.protocol !== "http:" && url.protocol !== "https:") {
      throw refusal(`A ${url.protocol} address is refused; give one that starts with http:// or https://.`);
    }
    const target = hostAndPortOf(url);
    const proxy = proxyFor(url);
    const addresses = await (proxy ? this.addressesIfKnown(url) : this.addressesOf(url));
    const restriction =
      addresses.map(restrictionOn).find(Boolean) ?? (proxy && looksInternal(url) && "a name of a private network");
    if (await this.isStudio(url, addresses)) {
      throw refusal(
        `${target} is refused because it is Teamwright itself, which no setting allows; use another address.`,
      );
    }
    if (restriction && !(await this.isAllowed(url))) {
      throw refusal(
        `${target} is refused because it leads to ${restriction}; to allow it, add it to the allowed hosts in the studio, or set ${ALLOW_HOSTS}=${target}.`,
      );
    }
    return proxy && !addresses.some(isThisComputer) ? { proxy } : { addresses };
  }

  /** Where only the proxy can look up outside names, a name without an address is no fault. */
  private addressesIfKnown(url: URL): Promise<string[]> {
    const known = this.proxiedNames.get(url.hostname);
    if (known) return known;
    const asked = this.addressesOf(url).catch(() => []);
    this.proxiedNames.set(url.hostname, asked);
    return asked;
  }

  private async addressesOf({ hostname }: URL): Promise<string[]> {
    const literal = hostname.replace(/^\[|\]$/g, "");
    if (isIP(literal)) return [literal];
    const { resolve = resolveWithSystem } = this.options;
    try {
      const addresses = await resolve(hostname);
      if (!addresses.length) throw new Error("no address");
      return addresses;
    } catch (error) {
      const message = `The host ${hostname} was not found (${systemCodeOf(error) ?? messageOf(error)}); check the address and the connection.`;
      throw new TeamwrightError("unavailable", message, { cause: error });
    }
  }

  private async isStudio(url: URL, addresses: string[]): Promise<boolean> {
    const servers = (await this.options.studioServers?.()) ?? [];
    return servers.some(({ port, address, publicUrl }) => {
      if (publicUrl && hostAndPortOf(publicUrl) === hostAndPortOf(url)) return true;
      return (
        port === portOf(url) && addresses.some((one) => isThisComputer(one) || (address && isSameAddress(one, address)))
      );
    });
  }

  private async isAllowed(url: URL): Promise<boolean> {
    const { environment = {}, namedHosts = [], storedHosts } = this.options;
    const covers = (entry: string): boolean => entry === hostOf(url) || entry === hostAndPortOf(url);
    return (
      [...namedHosts, ...hostsInEnvironment(environment)].some(covers) || ((await storedHosts?.()) ?? []).some(covers)
    );
  }
}
