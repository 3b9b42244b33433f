// An OAuth 2.1 authorization server as MCP asks for one (RFC 7009, 7591, 7636, 8414, 8707 and 9207). It forgives nothing.
import { createHash, randomBytes } from "node:crypto";

const random = (prefix) => `${prefix}-${randomBytes(16).toString("hex")}`;
const refusal = (error, error_description, status = 400) => Response.json({ error, error_description }, { status });
const page = (body, status = 200) =>
  new Response(`<!doctype html><html lang="en"><title>Tides</title><main>${body}</main></html>`, {
    status,
    headers: { "content-type": "text/html" },
  });

export const SCOPES = ["tides:read", "berths:write"];

export class AuthorizationServer {
  /** Set once the servers listen. */
  issuer: string;
  resource: string;
  /** The life of the access tokens that it gives from now on. */
  tokenSeconds = 60;
  /** Merged into its metadata. Undefined removes a key. */
  metadata = {};
  /** Awaited before each token request is looked at. A `Response` that it gives is the answer. */
  beforeToken = async () => undefined;
  /** By id. Add one, as `{ client_secret, redirect_uris }`, for an app that was registered by hand. */
  clients = new Map();
  /** Every code and token that it has given. */
  issued = [];
  refreshes = 0;
  private readonly consents = new Map();
  private readonly codes = new Map();
  private readonly accessTokens = new Map();
  private readonly refreshTokens = new Map();

  /** The sign-ins whose refresh token still works. */
  get liveGrants() {
    return [...this.refreshTokens.values()].filter(({ isUsed, grant }) => !isUsed && !grant.isRevoked).length;
  }

  expireAccessTokens() {
    this.accessTokens.clear();
  }

  revokeAll() {
    for (const { grant } of this.refreshTokens.values()) grant.isRevoked = true;
  }

  /** The SDK's `AuthInfo`, for a token that is good. */
  verify(token) {
    const { grant, expiresAt } = this.accessTokens.get(token) ?? {};
    if (!grant || grant.isRevoked) return undefined;
    return { token, expiresAt, clientId: grant.clientId, scopes: grant.scopes, resource: new URL(this.resource) };
  }

  async answer(request) {
    const { pathname, searchParams } = new URL(request.url);
    const isForm = request.headers.get("content-type")?.startsWith("application/x-www-form-urlencoded");
    const form = new URLSearchParams(isForm ? await request.text() : "");
    const routes = {
      "GET /.well-known/oauth-authorization-server": () => this.describe(),
      "POST /register": async () => this.register(await request.json()),
      "GET /authorize": () => this.askForConsent(Object.fromEntries(searchParams)),
      "POST /consent": () => this.sendBack(form),
      "POST /token": async () => (await this.beforeToken()) ?? this.exchange(request, form),
      "POST /revoke": () => this.revoke(request, form),
    };
    return routes[`${request.method} ${pathname}`]?.() ?? new Response(null, { status: 404 });
  }

  private describe() {
    const { issuer } = this;
    return Response.json({
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      registration_endpoint: `${issuer}/register`,
      revocation_endpoint: `${issuer}/revoke`,
      response_types_supported: ["code"],
      grant_types_supported: ["authorization_code", "refresh_token"],
      code_challenge_methods_supported: ["S256"],
      token_endpoint_auth_methods_supported: ["none", "client_secret_basic"],
      authorization_response_iss_parameter_supported: true,
      ...this.metadata,
    });
  }

  private register(client) {
    const isSafe = (uri) => /^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])[:/])/.test(uri);
    if (!client.redirect_uris?.length || !client.redirect_uris.every(isSafe))
      return refusal("invalid_redirect_uri", "Redirect addresses must be https or loopback");
    const secret = client.token_endpoint_auth_method === "none" ? {} : { client_secret: random("secret") };
    const registered = { grant_types: ["authorization_code"], ...client, ...secret, client_id: random("client") };
    this.clients.set(registered.client_id, registered);
    return Response.json(registered, { status: 201 });
  }

  private askForConsent(query) {
    const problems = {
      "an unknown client or redirect address": !this.clients
        .get(query.client_id)
        ?.redirect_uris.includes(query.redirect_uri),
      "no code as its response type": query.response_type !== "code",
      "no S256 challenge": query.code_challenge_method !== "S256" || query.code_challenge?.length !== 43,
      "another resource": query.resource !== this.resource,
      "an unknown scope": !query.scope?.split(" ").every((scope) => SCOPES.includes(scope)),
      "no state": !query.state,
    };
    const problem = Object.keys(problems).find((name) => problems[name]);
    if (problem) return page(`The request has ${problem}.`, 400);
    const id = random("consent");
    this.consents.set(id, query);
    return page(`<h1>Let this app use Tides?</h1><form method="post" action="/consent">
      <input type="hidden" name="id" value="${id}">
      <button name="answer" value="allow">Allow</button> <button name="answer" value="deny">Deny</button></form>`);
  }

  private sendBack(form) {
    const query = this.consents.get(form.get("id"));
    if (!this.consents.delete(form.get("id"))) return page("This form has been used.", 400);
    const code = random("code");
    const isAllowed = form.get("answer") === "allow";
    if (isAllowed) this.codes.set(code, query);
    this.issued.push(code);
    const outcome = isAllowed ? { code } : { error: "access_denied", error_description: "The user said <no>" };
    const answer = new URLSearchParams({ ...outcome, state: query.state, iss: this.issuer });
    return new Response(null, { status: 303, headers: { location: `${query.redirect_uri}?${answer}` } });
  }

  private clientIdOf({ headers }, form) {
    const basic = /^Basic (.+)/.exec(headers.get("authorization") ?? "")?.[1];
    const [id, secret] = basic ? Buffer.from(basic, "base64").toString().split(":") : [form.get("client_id")];
    return this.clients.has(id) && this.clients.get(id).client_secret === secret ? id : undefined;
  }

  private exchange(request, form) {
    const clientId = this.clientIdOf(request, form);
    if (!clientId) return refusal("invalid_client", "The client or its secret is wrong", 401);
    if (form.get("resource") !== this.resource) return refusal("invalid_target", "Name the resource");
    const type = form.get("grant_type");
    if (!(this.clients.get(clientId).grant_types?.includes(type) ?? true)) return refusal("unauthorized_client", type);
    const grant = type === "refresh_token" ? this.spendRefreshToken(form) : this.spendCode(form);
    if (grant?.clientId !== clientId) return refusal("invalid_grant", "It is unknown, used or revoked");
    const [access_token, refresh_token] = [random("access"), random("refresh")];
    this.accessTokens.set(access_token, { grant, expiresAt: Date.now() / 1000 + this.tokenSeconds });
    this.refreshTokens.set(refresh_token, { grant, isUsed: false });
    this.issued.push(access_token, refresh_token);
    return Response.json({ access_token, refresh_token, token_type: "Bearer", expires_in: this.tokenSeconds });
  }

  private spendCode(form) {
    const query = this.codes.get(form.get("code"));
    this.codes.delete(form.get("code"));
    const challenge = createHash("sha256")
      .update(String(form.get("code_verifier")))
      .digest("base64url");
    const isRight = query?.code_challenge === challenge && query.redirect_uri === form.get("redirect_uri");
    return isRight ? { clientId: query.client_id, scopes: query.scope.split(" ") } : undefined;
  }

  /** A token that is used twice is taken for stolen, which ends the whole sign-in. */
  private spendRefreshToken(form) {
    this.refreshes++;
    const entry = this.refreshTokens.get(form.get("refresh_token"));
    if (!entry) return undefined;
    entry.grant.isRevoked ||= entry.isUsed;
    entry.isUsed = true;
    return entry.grant.isRevoked ? undefined : entry.grant;
  }

  private revoke(request, form) {
    if (!this.clientIdOf(request, form)) return refusal("invalid_client", "The client or its secret is wrong", 401);
    const entry = this.refreshTokens.get(form.get("token")) ?? this.accessTokens.get(form.get("token"));
    if (entry) entry.grant.isRevoked = true;
    return new Response(null);
  }
}
