// An MCP server that wants OAuth. It needs no test runner, so journeys can use it too.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { createMcpHandler, OAuthError, OAuthErrorCode, requireBearerAuth } from "@modelcontextprotocol/server";
import { AuthorizationServer, SCOPES } from "./authorization-server";
import { tideServer } from "./tide-server.mjs";

/** `answer` takes a web `Request` and gives a `Response`. Call `close` at the end. */
export async function serveFetch(answer, tls?) {
  const listener = getRequestListener(answer, { overrideGlobalObjects: false });
  const server = tls ? createSecureServer(tls, listener) : createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  function close() {
    server.close();
    server.closeAllConnections();
  }
  return { port: server.address().port, close };
}

function selfSigned(name) {
  const cwd = mkdtempSync(join(tmpdir(), "teamwright-certificate-"));
  const request = "req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -keyout key -out cert";
  const subject = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=DNS:${name}`];
  execFileSync("openssl", [...request.split(" "), ...subject], { cwd, stdio: "pipe" });
  const file = join(cwd, "cert");
  const remove = () => rmSync(cwd, { recursive: true, force: true });
  return { tls: { key: readFileSync(join(cwd, "key")), cert: readFileSync(file) }, file, remove };
}

/**
 * The tools of `tideServer` behind tokens that last `authority.tokenSeconds`, with refresh tokens that work once.
 * `book_berth` needs a scope that a first sign-in lacks. The sign-in page has the buttons Allow and Deny.
 *
 * - `name`: it is at `https://NAME/mcp`, for a proxy that leads that name to `port`. Its sign-in page stays on
 *   loopback, so a browser needs no proxy. The studio must be given its `environment`.
 * - `tls`: the `key` and `cert` for that name. Without them it signs its own, which `environment` then trusts.
 * - `legacy`: "stateless" also serves clients of the older revisions.
 * - `listsOpenly`: only calls need a token.
 * - `allowsAnonymous`: a request with no token is served too.
 */
export async function startOAuthMcpServer({
  name,
  tls,
  legacy = "reject",
  listsOpenly = false,
  allowsAnonymous = false,
} = {}) {
  const certificate = name && !tls ? selfSigned(name) : undefined;
  const authority = new AuthorizationServer();
  const handler = createMcpHandler(tideServer, { legacy });
  const METADATA_PATH = "/.well-known/oauth-protected-resource/mcp";
  const verifier = {
    async verifyAccessToken(token) {
      const info = authority.verify(token);
      if (!info) throw new OAuthError(OAuthErrorCode.InvalidToken, "The token is unknown, expired or revoked");
      return info;
    },
  };

  async function answerMcp(request) {
    const parsedBody = request.method === "POST" ? await request.json() : undefined;
    if (listsOpenly && parsedBody?.method !== "tools/call") return handler.fetch(request, { parsedBody });
    if (allowsAnonymous && !request.headers.has("authorization")) return handler.fetch(request, { parsedBody });
    const requiredScopes = parsedBody?.params?.name === "book_berth" ? [SCOPES[1]] : [SCOPES[0]];
    const resourceMetadataUrl = origin + METADATA_PATH;
    const authInfo = await requireBearerAuth({ verifier, requiredScopes, resourceMetadataUrl })(request);
    return authInfo instanceof Response ? authInfo : handler.fetch(request, { parsedBody, authInfo });
  }

  const resource = await serveFetch((request) => {
    const { pathname } = new URL(request.url);
    server.requests.push({ path: pathname, authorization: request.headers.get("authorization") });
    if (pathname === "/mcp") return answerMcp(request);
    if (pathname !== METADATA_PATH) return name ? authority.answer(request) : new Response(null, { status: 404 });
    const metadata = { resource: server.url, authorization_servers: [authority.issuer], scopes_supported: SCOPES };
    return Response.json({ ...metadata, ...server.metadata });
  }, tls ?? certificate?.tls);
  const login = await serveFetch((request) => authority.answer(request));

  const origin = name ? `https://${name}` : `http://127.0.0.1:${resource.port}`;
  // Another site than the studio's 127.0.0.1, so that a browser applies its rules for cookies.
  const loginOrigin = `http://localhost:${login.port}`;
  authority.issuer = name ? origin : loginOrigin;
  authority.resource = `${origin}/mcp`;
  authority.metadata = { authorization_endpoint: `${loginOrigin}/authorize` };
  const server = {
    url: authority.resource,
    port: resource.port,
    environment: {
      TEAMWRIGHT_ALLOW_HOSTS: `localhost:${login.port}`,
      ...(certificate && { NODE_EXTRA_CA_CERTS: certificate.file }),
    },
    params: { type: "StreamableHttpServerParams", url: authority.resource },
    authority,
    /** Merged into the metadata of the resource. */
    metadata: {},
    requests: [],
    close() {
      resource.close();
      login.close();
      certificate?.remove();
    },
  };
  return server;
}

/** Does on the sign-in page what a user would, and gives the address that the browser is sent back to. */
export async function answerSignInPage(url, answer = "allow") {
  const html = await (await fetch(url)).text();
  const id = /name="id" value="(.+?)"/.exec(html)?.[1];
  if (!id) throw new Error(html);
  const form = { method: "POST", body: new URLSearchParams({ id, answer }), redirect: "manual" };
  return new URL((await fetch(new URL("/consent", url), form)).headers.get("location"));
}
