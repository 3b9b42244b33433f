// The one place that reads HTTP_PROXY, HTTPS_PROXY and NO_PROXY, for this process and for those that it starts.
import { unescape as percentDecode } from "node:querystring";
import { TeamwrightError } from "@/lib/base/errors";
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
const LOGIN = /(?<=:\/\/).+(?=@)/;

function firstSet(variables: string[], environment: Environment): { variable: string; address: string } | undefined {
  for (const variable of variables) {
    // A Windows user name, as in OFFICE\ann, is usually written unescaped.
    const value = environment[variable]?.trim().replaceAll("\\", "%5C");
    if (value) return { variable, address: value.includes("://") ? value : `http://${value}` };
  }
}

function exceptionsIn({ no_proxy = "", NO_PROXY = "" }: Environment): string[] {
  return [...new Set(`${no_proxy},${NO_PROXY}`.split(/[\s,;]+/).filter(Boolean))];
}

function isWebAddress(address: string): boolean {
  return /^https?:\/\//i.test(address) && URL.canParse(address);
}

/** No error quotes the address, since it may hold a password. */
function parseProxy(variable: string, address: string): ProxyServer {
  if (/^socks/i.test(address)) {
    const message = `${variable} names a SOCKS proxy, which Teamwright cannot use; set it to an HTTP proxy, such as http://proxy.example.com:8080.`;
    throw new TeamwrightError("bad_request", message);
  }
  const url = isWebAddress(address) ? new URL(address) : undefined;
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

export function hasProxy(environment: Environment = process.env): boolean {
  return firstSet(HTTPS_VARIABLES, environment) !== undefined;
}

/** The `user:password` of each proxy, as its variable spells it. */
export function proxyLogins(environment: Environment = process.env): string[] {
  return HTTPS_VARIABLES.flatMap((variable) => LOGIN.exec(firstSet([variable], environment)?.address ?? "")?.[0] ?? []);
}

/** The proxies in both cases, with loopback among the exceptions. `replace` may put another address for each. */
export function proxyVariables(
  environment: Environment = process.env,
  replace = (address: string): string | undefined => address,
): Record<string, string> {
  const [http, https] = [HTTP_VARIABLES, HTTPS_VARIABLES]
    .map((variables) => firstSet(variables, environment))
    .map((setting) => setting && replace(setting.address));
  const exceptions = exceptionsIn(environment);
  // Most programs understand * only when it stands alone.
  const direct = exceptions.includes("*") ? "*" : [...new Set([...exceptions, ...LOOPBACK])].join(",");
  const given = [http, https].filter((address) => address !== undefined);
  return {
    ...(http && { HTTP_PROXY: http, http_proxy: http }),
    ...(https && { HTTPS_PROXY: https, https_proxy: https }),
    ...(given.length > 0 && { NO_PROXY: direct, no_proxy: direct }),
    // Node's own `fetch` ignores the others without it, and with it Node fails on an address that it cannot use.
    ...(given.length > 0 && given.every(isWebAddress) && { NODE_USE_ENV_PROXY: "1" }),
  };
}

/**
 * The variables with which a child process reaches the network as this one does: those of the proxies, and the extra
 * certificates as Node, Python, curl and git read them. It is empty if none is set.
 * A proxy's address may hold a password, so give these only to a program that runs with the user's rights.
 */
export function proxyEnvironment(environment: Environment = process.env): Record<string, string> {
  return { ...proxyVariables(environment), ...certificateEnvironment(environment) };
}
