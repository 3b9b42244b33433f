import { isIP, type LookupFunction } from "node:net";
import { networkInterfaces } from "node:os";
import ipaddr from "ipaddr.js";

/** The only part of IPv6 that is routed on the internet. The library takes unassigned space for ordinary addresses. */
const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

const RANGE_NAMES: Record<string, string> = {
  loopback: "a loopback address",
  private: "a private address",
  uniqueLocal: "a private address",
  carrierGradeNat: "a carrier's private address",
  linkLocal: "a link-local address",
  multicast: "a multicast address",
};

/** However the two IP addresses are spelt. */
export function isSameAddress(one: string, other: string): boolean {
  return String(ipaddr.process(one).toByteArray()) === String(ipaddr.process(other).toByteArray());
}

/** Whether a connection to this IP address stays on this computer, however the address is spelt. */
export function isThisComputer(address: string): boolean {
  if (["loopback", "unspecified"].includes(ipaddr.process(address).range())) return true;
  const own = Object.values(networkInterfaces()).flatMap((list = []) => list.map((entry) => entry.address));
  return own.some((other) => isSameAddress(other, address));
}

/** What kind of IP address this is, such as "a private address", or nothing for an ordinary one on the internet. */
export function restrictionOn(address: string): string | undefined {
  const parsed = ipaddr.parse(address);
  const range = parsed.range();
  const isPublic = range === "unicast" && (parsed.kind() === "ipv4" || parsed.match(GLOBAL_IPV6));
  if (!isPublic) return RANGE_NAMES[range] ?? "a reserved address";
  return isThisComputer(address) ? "an address of this computer" : undefined;
}

/** A `lookup` for a connection that can reach only these addresses. */
export function lookupOnly(addresses: string[]): LookupFunction {
  const entries = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_hostname, _options, answer) => answer(null, entries);
}
