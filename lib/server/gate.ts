// Every request passes here before it reaches a page, an action, a route or a file.
import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { hostname, networkInterfaces } from "node:os";
import type { Failure } from "@/lib/config/errors";
import { isSameToken } from "@/lib/security/token";
import { BODY_TOO_LARGE, MAX_BODY_BYTES, statusOf } from "./http-status";
import { SIGN_IN_PAGE } from "./sign-in-page";

export interface GateOptions {
  token: string;
  /** The address that the server binds. */
  host: string;
  publicUrl?: URL | undefined;
}

const COOKIE_SECONDS = 400 * 24 * 60 * 60;

export function bracketed(host: string): string {
  return host.includes(":") ? `[${host}]` : host;
}

export function isEveryInterface(host: string): boolean {
  return host === "0.0.0.0" || host === "::";
}

/** The port does not count, so that a forwarded one works. A rebound domain is caught by its name. */
function ownHostnames({ host, publicUrl }: GateOptions): Set<string> {
  const addresses = Object.values(isEveryInterface(host) ? networkInterfaces() : {}).flatMap((list = []) =>
    list.map(({ address }) => address),
  );
  const names = ["localhost", "127.0.0.1", "::1", host, ...addresses, ...(isEveryInterface(host) ? [hostname()] : [])];
  return new Set([...names.map((name) => bracketed(name).toLowerCase()), ...(publicUrl ? [publicUrl.hostname] : [])]);
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response
    .writeHead(status, { "content-type": "application/json", "cache-control": "no-store" })
    .end(JSON.stringify(body));
}

export function sendFailure(response: ServerResponse, error: Failure): void {
  sendJson(response, statusOf(error.code), { error });
}

export class Gate {
  private readonly hostnames: Set<string>;
  /** Browsers share cookies between ports, so two studios on one machine need two names. */
  private readonly cookieName: string;

  constructor(private readonly options: GateOptions) {
    this.hostnames = ownHostnames(options);
    this.cookieName = `teamwright_${createHash("sha256").update(`cookie ${options.token}`).digest("hex").slice(0, 6)}`;
  }

  /** True if the request may go on. Otherwise it has been answered. */
  admit(request: IncomingMessage, response: ServerResponse): boolean {
    const target = `http://studio${request.url}`;
    const url = new URL(request.url?.startsWith("/") && URL.canParse(target) ? target : "http://studio/");
    const isRead = request.method === "GET" || request.method === "HEAD";
    const isPage = isRead && !url.pathname.startsWith("/api/");
    const linkToken = isPage ? url.searchParams.get("token") : null;
    const foreign = this.foreignPart(request);

    if (foreign)
      sendFailure(response, {
        code: "forbidden",
        message: `${foreign}; open the studio at the link that it printed, or start it with --public-url.`,
      });
    else if (isRead && url.pathname === "/api/health") sendJson(response, 200, { status: "ok" });
    else if (linkToken !== null && isSameToken(linkToken, this.options.token)) this.signIn(url, request, response);
    else if (!this.hasToken(request))
      this.refuse(response, isPage && Boolean(request.headers.accept?.includes("text/html")));
    else if (Number(request.headers["content-length"]) > MAX_BODY_BYTES)
      sendFailure(response, { code: "too_large", message: BODY_TOO_LARGE });
    else return true;
    return false;
  }

  private foreignPart({ headers: { host = "", origin } }: IncomingMessage): string | undefined {
    if (!this.hostnames.has(host.toLowerCase().replace(/:\d+$/, "")))
      return "This request names a host that is not the studio's";
    const isOwn = origin === undefined || origin === `http://${host}` || origin === this.options.publicUrl?.origin;
    return isOwn ? undefined : "This request comes from another site";
  }

  private hasToken({ headers: { authorization = "", cookie = "" } }: IncomingMessage): boolean {
    const { token } = this.options;
    const bearer = /^bearer +(.+)$/i.exec(authorization)?.[1];
    if (bearer && isSameToken(bearer, token)) return true;
    return cookie.split(/; */).some((pair) => isSameToken(pair, `${this.cookieName}=${encodeURIComponent(token)}`));
  }

  private signIn(url: URL, request: IncomingMessage, response: ServerResponse): void {
    const { token, publicUrl } = this.options;
    const isDirect = /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/.test(request.headers.host ?? "");
    const secure = publicUrl?.protocol === "https:" && !isDirect ? "; Secure" : "";
    url.searchParams.delete("token");
    response.writeHead(303, {
      "set-cookie": `${this.cookieName}=${encodeURIComponent(token)}; Path=/; Max-Age=${COOKIE_SECONDS}; HttpOnly; SameSite=Lax${secure}`,
      // A path that starts with two slashes would lead to another site.
      location: url.pathname.replace(/^\/+/, "/") + url.search,
      "cache-control": "no-store",
    });
    response.end();
  }

  private refuse(response: ServerResponse, asPage: boolean): void {
    response.setHeader("www-authenticate", "Bearer");
    if (asPage)
      response
        .writeHead(401, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" })
        .end(SIGN_IN_PAGE);
    else {
      const message =
        "The access token is missing or wrong; open the link that the studio printed, or send its token as “Authorization: Bearer”.";
      sendFailure(response, { code: "unauthorized", message });
    }
  }
}
