// Which hosts are reached without the proxy.
import { isIP, isIPv6 } from "node:net";
import { domainToASCII } from "node:url";
import ipaddr from "ipaddr.js";

/** A server that listens on 0.0.0.0 prints that as its address, and a connection to it stays on this computer. */
export function isLoopback(hostname: string): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  if (isIP(host)) return ["loopback", "unspecified"].includes(ipaddr.process(host).range());
  return host === "localhost" || host.endsWith(".localhost");
}

function isInRange(address: string, range: string): boolean {
  if (!isIP(address) || !ipaddr.isValidCIDR(range)) return false;
  const [parsed, cidr] = [ipaddr.process(address), ipaddr.parseCIDR(range)];
  return parsed.kind() === cidr[0].kind() && parsed.match(cidr);
}

function covers(entry: string, host: string, port: number): boolean {
  if (entry === "*") return true;
  if (/\/\d+$/.test(entry)) return isInRange(host, entry);
  const [, name = "", onlyPort] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(isIPv6(entry) ? `[${entry}]` : entry) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  if (isIP(name)) return isInRange(host, `${name}/${isIPv6(name) ? 128 : 32}`);
  if (isIP(host)) return name.endsWith(".*") && host.startsWith(name.slice(0, -1));
  const domain = domainToASCII(name.replace(/^\*?\.|\.$/g, ""));
  return domain !== "" && (host === domain || host.endsWith(`.${domain}`));
}

/**
 * Whether the host is loopback, or among the entries of NO_PROXY. An entry is `*`, a domain with its subdomains, an IP
 * address, or a range as `10.0.0.0/8` or `10.*`. A domain or an address may have a port. No name is looked up.
 */
export function bypassesProxy(hostname: string, port: number, entries: string[]): boolean {
  const host = hostname.replace(/^\[|\]$/g, "");
  return isLoopback(host) || entries.some((entry) => covers(entry, host, port));
}
