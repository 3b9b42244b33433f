// Every request passes here before it reaches a page, an action, a route or a file.
import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { hostname, networkInterfaces } from "node:os";
import { failureReply } from "@/lib/api/http/failure";
import { MAX_BODY_BYTES, tooLarge } from "@/lib/api/http/request";
import { OWNER } from "@/lib/auth/caller";
import { type Failure, toFailure } from "@/lib/base/errors";
import { isSameToken } from "@/lib/security/token";
import type { Requester } from "@/lib/studio/runs/run-request";
import type { Studio } from "@/lib/studio/studio";
import { DATABASE_AWAY, SIGN_IN, sendPage, wantsPage } from "./bare-pages";

export interface GateOptions {
  /** Without one, every caller is admitted. */
  token: string | undefined;
  studio: Pick<Studio, "apiKeys" | "isHealthy">;
  /** What a caller without a token is told to do. */
  remedy: string;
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

/** The API takes keys as well as the token, and each of its routes has its own limit on size. */
export function isApiPath(path: string): boolean {
  return /^\/(api|v1|mcp|predict)([/?]|$)/.test(path);
}

export function sendFailure(response: ServerResponse, error: Failure): void {
  const { status, headers, body } = failureReply(response.req.url ?? "", error);
  response.writeHead(status, headers).end(body);
}

export class Gate {
  private readonly hostnames: Set<string>;
  /** Browsers share cookies between ports, so two studios on one machine need two names. */
  private readonly cookieName: string;

  constructor(private readonly options: GateOptions) {
    this.hostnames = ownHostnames(options);
    this.cookieName = `teamwright_${createHash("sha256").update(`cookie ${options.token}`).digest("hex").slice(0, 6)}`;
  }

  /** Who is asking, if the request may go on. Otherwise it has been answered. */
  async admit(request: IncomingMessage, response: ServerResponse): Promise<Requester | undefined> {
    const { token } = this.options;
    const target = `http://studio${request.url}`;
    const url = new URL(request.url?.startsWith("/") && URL.canParse(target) ? target : "http://studio/");
    const isRead = request.method === "GET" || request.method === "HEAD";
    const isApi = isApiPath(request.url ?? "");
    const isPage = isRead && !isApi;
    const linkToken = isPage ? url.searchParams.get("token") : null;
    const foreign = this.foreignPart(request);

    // A load balancer names any host, and the answer says only whether the studio works.
    if (isRead && url.pathname === "/api/health") await this.tellHealth(response);
    else if (foreign)
      sendFailure(response, {
        code: "forbidden",
        message: `${foreign}; open the studio at the link that it printed, or start it with --public-url.`,
      });
    else if (token && linkToken !== null && isSameToken(linkToken, token)) this.signIn(url, token, response);
    else {
      const requester = await this.identify(request, isApi);
      const showsPage = isPage && wantsPage(request);
      if (!requester) this.askForToken(response, showsPage);
      else if (!isApi && Number(request.headers["content-length"]) > MAX_BODY_BYTES)
        sendFailure(response, toFailure(tooLarge(MAX_BODY_BYTES)));
      else if (showsPage && !(await this.options.studio.isHealthy())) sendPage(response, DATABASE_AWAY);
      else return requester;
    }
    return undefined;
  }

  private askForToken(response: ServerResponse, showsPage: boolean): void {
    response.setHeader("www-authenticate", "Bearer");
    const message = `The token or API key is missing or wrong; ${this.options.remedy}.`;
    if (showsPage) sendPage(response, SIGN_IN);
    else sendFailure(response, { code: "unauthorized", message });
  }

  /** Anyone may ask, so the cause goes only to the log. */
  private async tellHealth(response: ServerResponse): Promise<void> {
    const message = "The database does not answer; the studio's log has the cause.";
    if (!(await this.options.studio.isHealthy())) return sendFailure(response, { code: "unavailable", message });
    response.writeHead(200, { "content-type": "application/json", "cache-control": "no-store" }).end('{"status":"ok"}');
  }

  private foreignPart({ headers: { host = "", origin } }: IncomingMessage): string | undefined {
    if (!this.hostnames.has(host.toLowerCase().replace(/:\d+$/, "")))
      return "This request names a host that is not the studio's";
    const isOwn = origin === undefined || origin === `http://${host}` || origin === this.options.publicUrl?.origin;
    return isOwn ? undefined : "This request comes from another site";
  }

  private async identify(
    { headers: { authorization = "", cookie = "" } }: IncomingMessage,
    takesKeys: boolean,
  ): Promise<Requester | undefined> {
    const { token, studio } = this.options;
    const bearer = /^bearer +(\S.*)$/i.exec(authorization)?.[1];
    if (token === undefined || (bearer && isSameToken(bearer, token))) return { caller: OWNER, source: "api" };
    const ofKey = bearer && takesKeys && (await studio.apiKeys.callerOf(bearer));
    if (ofKey) return { caller: ofKey, source: "api" };
    const signedIn = `${this.cookieName}=${encodeURIComponent(token)}`;
    return cookie.split(/; */).some((pair) => isSameToken(pair, signedIn))
      ? { caller: OWNER, source: "studio" }
      : undefined;
  }

  private signIn(url: URL, token: string, response: ServerResponse): void {
    const { publicUrl } = this.options;
    const isDirect = /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/.test(response.req.headers.host ?? "");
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
}
