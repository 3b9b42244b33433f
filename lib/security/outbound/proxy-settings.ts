// The one place that reads HTTP_PROXY, HTTPS_PROXY and NO_PROXY, for this process and for those that it starts.
import { unescape as percentDecode } from "node:querystring";
import { TeamwrightError } from "@/lib/config/errors";
import { certificateEnvironment } from "./certificates";
import { hostOf, portOf } from "./hosts";
import { bypassesProxy } from "./no-proxy";

type Environment = Record<string, string | undefined>;

export interface ProxyServer {
  /** It holds no user name or password. */
  url: URL;
  /** The variable that names it, as the user spelt it. */
  variable: string;
  /** What each request to it carries. */
  headers: { "proxy-authorization"?: string };
}

/** In order of precedence. As in npm and Node, HTTP_PROXY also serves https when it is the only one. */
const HTTP_VARIABLES = ["http_proxy", "HTTP_PROXY"];
const HTTPS_VARIABLES = ["https_proxy", "HTTPS_PROXY", ...HTTP_VARIABLES];
const LOOPBACK = ["localhost", "127.0.0.1", "::1"];

function firstSet(variables: string[], environment: Environment): { variable: string; address: string } | undefined {
  for (const variable of variables) {
    const value = environment[variable]?.trim();
    if (value) return { variable, address: value.includes("://") ? value : `http://${value}` };
  }
}

function exceptionsIn({ no_proxy = "", NO_PROXY = "" }: Environment): string[] {
  return [...new Set(`${no_proxy},${NO_PROXY}`.split(/[\s,;]+/).filter(Boolean))];
}

/** No error quotes the address, since it may hold a password. */
function parseProxy(variable: string, address: string): ProxyServer {
  if (/^socks/i.test(address)) {
    const message = `${variable} names a SOCKS proxy, which Teamwright cannot use; set it to an HTTP proxy, such as http://proxy.example.com:8080.`;
    throw new TeamwrightError("bad_request", message);
  }
  const url = /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
  // An @ after the host means that a / ? or # in the password was taken for the end of the host.
  if (!url || `${url.pathname}${url.search}${url.hash}`.includes("@")) {
    const message = `${variable} is not the address of a proxy; write it as http://host:port or http://user:password@host:port, with special characters in the password percent-encoded.`;
    throw new TeamwrightError("bad_request", message);
  }
  const credentials = Buffer.from(percentDecode(`${url.username}:${url.password}`)).toString("base64");
  const headers = url.username || url.password ? { "proxy-authorization": `Basic ${credentials}` } : {};
  return { url: new URL(url.origin), variable, headers };
}

/** The proxy through which `url` is reached, or nothing if it is reached directly, as loopback always is. */
export function proxyFor(url: URL, environment: Environment = process.env): ProxyServer | undefined {
  const setting = firstSet(url.protocol === "https:" ? HTTPS_VARIABLES : HTTP_VARIABLES, environment);
  if (!setting || bypassesProxy(hostOf(url), portOf(url), exceptionsIn(environment))) return undefined;
  return parseProxy(setting.variable, setting.address);
}

/**
 * The variables with which a child process reaches the network as this one does: the proxies in both cases, loopback
 * among the exceptions, and the extra certificates as Node, Python, curl and git read them. It is empty if none is set.
 * A proxy's address may hold a password, so give these only to a program that may use the network.
 */
export function proxyEnvironment(environment: Environment = process.env): Record<string, string> {
  const http = firstSet(HTTP_VARIABLES, environment)?.address;
  const https = firstSet(HTTPS_VARIABLES, environment)?.address;
  const exceptions = exceptionsIn(environment);
  // Most programs understand * only when it stands alone.
  const direct = exceptions.includes("*") ? "*" : [...new Set([...exceptions, ...LOOPBACK])].join(",");
  return {
    ...(http && { HTTP_PROXY: http, http_proxy: http }),
    ...(https && { HTTPS_PROXY: https, https_proxy: https, NO_PROXY: direct, no_proxy: direct }),
    // Without it, Node's own `fetch` ignores the others.
    ...(https && /^http/i.test(https) && URL.canParse(https) && { NODE_USE_ENV_PROXY: "1" }),
    ...certificateEnvironment(environment),
  };
}
