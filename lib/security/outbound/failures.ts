// What to tell the user when the proxy or a certificate, and not the server, is why a request failed.
import { STATUS_CODES } from "node:http";
import { isTeamwrightError, messageOf, systemCodeOf, TeamwrightError } from "@/lib/base/errors";
import type { ProxyServer } from "./proxy-settings";

const UNKNOWN_AUTHORITY = /^(UNABLE_TO_GET_ISSUER_CERT|UNABLE_TO_VERIFY_LEAF_SIGNATURE|(DEPTH_ZERO_)?SELF_SIGNED_CERT)/;

function nameOf({ url, variable }: ProxyServer): string {
  return `The proxy ${url.host} (${variable})`;
}

export function untrustedCertificateMessage(host: string, code: string): string {
  return `The certificate of ${host} is not trusted (${code}); if a proxy or your organization signed it, set NODE_EXTRA_CA_CERTS to a PEM file with that authority's certificate, and start Teamwright again.`;
}

/** Nothing, unless the error says that an unknown authority signed the certificate. */
export function untrustedCertificate(host: string, cause: unknown): TeamwrightError | undefined {
  const code = systemCodeOf(cause);
  if (!code || !UNKNOWN_AUTHORITY.test(code)) return undefined;
  const message = untrustedCertificateMessage(host, code);
  return new TeamwrightError("forbidden", message, { cause });
}

export function proxyUnreachable(proxy: ProxyServer, target: string, cause: unknown): TeamwrightError {
  const message = `${nameOf(proxy)} did not answer (${systemCodeOf(cause) ?? messageOf(cause)}); check its address and that it is running, or add ${target} to NO_PROXY.`;
  return (
    untrustedCertificate(`the proxy ${proxy.url.host}`, cause) ?? new TeamwrightError("unavailable", message, { cause })
  );
}

/** Nothing, unless the connection that carried a forwarded request broke. The proxy or the server may have broken it. */
export function forwardingBroke(proxy: ProxyServer, target: string, cause: Error): TeamwrightError | undefined {
  if (!/^(UND_ERR_SOCKET|ECONNRESET|EPIPE)$/.test(systemCodeOf(cause) ?? "") && cause.name !== "HTTPParserError")
    return undefined;
  const message = `${nameOf(proxy)} gave no answer from ${target} (${cause.message}); check both addresses, or try again later.`;
  return new TeamwrightError("unavailable", message, { cause });
}

/** An answer to a forwarded request is the server's, unless the proxy marks it as its own. */
export function isFromProxy(status: number, headers: Record<string, unknown>): boolean {
  return (
    status === 407 || (status >= 400 && ("x-squid-error" in headers || /\berror=/.test(`${headers["proxy-status"]}`)))
  );
}

export function proxyRefusal(proxy: ProxyServer, target: string, status: number): TeamwrightError {
  const answer = `${status} ${STATUS_CODES[status] ?? ""}`.trim();
  if (status === 407) {
    const problem = proxy.headers["proxy-authorization"] ? "refused the" : "wants a";
    const message = `${nameOf(proxy)} ${problem} user name and password (${answer}); set ${proxy.variable} to ${proxy.url.protocol}//user:password@${proxy.url.host}. Only Basic authentication is supported.`;
    return new TeamwrightError("forbidden", message);
  }
  if (status >= 500) {
    const message = `${nameOf(proxy)} could not reach ${target} (${answer}); check the address, or add the host to NO_PROXY if it is inside your network.`;
    return new TeamwrightError("unavailable", message);
  }
  const message = `${nameOf(proxy)} refused to connect to ${target} (${answer}); ask its administrator to allow that, or add the host to NO_PROXY if it is inside your network.`;
  return new TeamwrightError("forbidden", message);
}

/** Why a connection to `target` failed, for a program that cannot be told in its own protocol. */
export function explainConnection(target: string, error: unknown): string {
  if (isTeamwrightError(error)) return error.message;
  return `The connection to ${target} failed (${systemCodeOf(error) ?? messageOf(error)}); check the address, or try again later.`;
}

/**
 * The failure of the proxy or of a certificate that is behind this error, however an SDK has wrapped it. Its message
 * is whole and names the remedy. Trying again can help only if its code is "unavailable".
 */
export function networkFailureIn(error: unknown): TeamwrightError | undefined {
  if (isTeamwrightError(error)) return error;
  return error instanceof Error ? networkFailureIn(error.cause) : undefined;
}
