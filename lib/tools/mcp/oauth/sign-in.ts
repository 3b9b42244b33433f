// The two halves of a sign-in, before and after the user's visit to the server's own page, and the sign-out.
import { randomBytes } from "node:crypto";
import {
  assertSecureTokenEndpoint,
  checkResourceAllowed,
  computeScopeUnion,
  discoverOAuthServerInfo,
  exchangeAuthorization,
  type FetchLike,
  type OAuthClientInformationMixed,
  type OAuthServerInfo,
  registerClient,
  resolveClientMetadata,
  selectClientAuthMethod,
  startAuthorization,
} from "@modelcontextprotocol/client";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import type { RemoteParams } from "@/lib/config/kinds/tools/mcp-server";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { Connection } from "../connection";
import { admitPage, authorityFailure, authorityFetch, shortened } from "./authority-requests";
import { challengeIn } from "./signed-in-fetch";
import { type Attempt, type Challenge, type Grant, grantOf, type SignIn } from "./store";

const ATTEMPT_MS = 30 * 60_000;
const CLIENT_METHODS = ["none", "client_secret_basic", "client_secret_post"];

interface SignInRequest {
  /** With their secrets filled in. */
  params: RemoteParams;
  signIn: SignIn;
  redirectUri: string;
  /** Makes the `state` that comes back with the browser. */
  stateFor(nonce: string): string;
  guard: OutboundGuard;
}

/** What the server says to a caller without a token. Some let one connect, and refuse only its calls. */
async function askForChallenge(params: RemoteParams): Promise<Challenge | undefined> {
  let challenge: Challenge | undefined;
  const connection = new Connection(params, {
    redact: (text) => text,
    async fetch(url, init) {
      const response = await outboundFetch(url, init);
      challenge ??= challengeIn(response);
      return response;
    },
  });
  await connection.ready.catch((error: unknown) => challenge ?? Promise.reject(error));
  await connection.close();
  return challenge;
}

function scopeFor({ params, signIn }: SignInRequest, challenge: Challenge | undefined, found: OAuthServerInfo) {
  const more = signIn.challenge?.isForScope ? [signIn.grant?.tokens.scope, signIn.challenge.scope] : [];
  const usual = params.oauth_scope || challenge?.scope || found.resourceMetadata?.scopes_supported?.join(" ");
  const scope = computeScopeUnion(usual, ...more);
  // Without this scope, a server that knows it gives no refresh token.
  const isOffline = scope && found.authorizationServerMetadata?.scopes_supported?.includes("offline_access");
  return isOffline ? computeScopeUnion(scope, "offline_access") : scope;
}

/** Each sign-in registers anew. A server that had forgotten a kept client would say so only on its own page. */
async function clientFor(
  { params, redirectUri }: SignInRequest,
  { authorizationServerUrl, authorizationServerMetadata: metadata }: OAuthServerInfo,
  options: { scope: string | undefined; fetchFn: FetchLike },
): Promise<OAuthClientInformationMixed> {
  if (params.oauth_client_id)
    return { client_id: params.oauth_client_id, client_secret: params.oauth_client_secret || undefined };
  const remedy = `register an app with it whose redirect address is ${redirectUri}, and enter its client ID under “OAuth client” in the server's form`;
  if (metadata && !metadata.registration_endpoint)
    throw new TeamwrightError("bad_request", `This server does not register clients by itself; ${remedy}.`);
  const methods = metadata?.token_endpoint_auth_methods_supported;
  const clientMetadata = resolveClientMetadata({
    redirectUrl: redirectUri,
    clientMetadata: {
      client_name: "Teamwright",
      redirect_uris: [redirectUri],
      response_types: ["code"],
      token_endpoint_auth_method: CLIENT_METHODS.find((method) => methods?.includes(method) ?? true),
    },
  });
  try {
    return await registerClient(authorizationServerUrl, { metadata, clientMetadata, ...options });
  } catch (error) {
    if (error instanceof TypeError || !(error instanceof Error)) throw error;
    if (!metadata) throw offersNoSignIn();
    throw new TeamwrightError(
      "bad_request",
      `This server refused to register Teamwright (${shortened(error.message)}); ${remedy}.`,
    );
  }
}

function offersNoSignIn(): TeamwrightError {
  return new TeamwrightError(
    "bad_request",
    "This server offers no sign-in; if it takes a key, give that in its headers.",
  );
}

async function prepare(request: SignInRequest): Promise<{ url: URL; attempt: Attempt }> {
  const { params, signIn, redirectUri, stateFor, guard } = request;
  const address = params.url;
  const challenge = (await askForChallenge(params)) ?? signIn.challenge;
  const fetchFn = authorityFetch(address, guard);
  const resourceMetadataUrl = challenge?.resourceMetadataUrl ? new URL(challenge.resourceMetadataUrl) : undefined;
  const found = await discoverOAuthServerInfo(address, { resourceMetadataUrl, fetchFn });
  const { authorizationServerUrl: authorityUrl, authorizationServerMetadata: metadata } = found;
  if (!challenge && !metadata) throw offersNoSignIn();

  // A server that could name any resource would be handed a token that is good at another.
  const resource = found.resourceMetadata?.resource ?? address.replace(/\?.*/, "");
  if (!checkResourceAllowed({ requestedResource: address, configuredResource: resource }))
    throw new TeamwrightError(
      "forbidden",
      `This server asks for a sign-in to ${shortened(resource)}, which is not its address; check the address.`,
    );
  assertSecureTokenEndpoint(metadata?.token_endpoint ?? authorityUrl);
  await admitPage(new URL(metadata?.authorization_endpoint ?? authorityUrl), address, guard);

  const scope = scopeFor(request, challenge, found);
  const clientInformation = await clientFor(request, found, { scope, fetchFn });
  const authority = { url: authorityUrl, metadata, clientInformation, resource };
  const nonce = randomBytes(24).toString("base64url");
  const options = { ...authority, scope, redirectUrl: redirectUri, state: stateFor(nonce) };
  const { authorizationUrl: url, codeVerifier } = await startAuthorization(authorityUrl, options);
  return { url, attempt: { nonce, codeVerifier, redirectUri, scope, authority, expiresAt: Date.now() + ATTEMPT_MS } };
}

/** The page to open, and what must be kept until the browser comes back from it. */
export function beginSignIn(request: SignInRequest): Promise<{ url: URL; attempt: Attempt }> {
  return prepare(request).catch((error: unknown) => {
    throw isTeamwrightError(error) ? error : authorityFailure("The sign-in could not start", error);
  });
}

/** `answer` is the query with which the browser came back. */
export async function finishSignIn(
  address: string,
  { authority, codeVerifier, redirectUri, scope }: Attempt,
  answer: URLSearchParams,
  guard: OutboundGuard,
): Promise<Grant> {
  const authorizationCode = answer.get("code");
  if (!authorizationCode) {
    const cause = shortened(answer.get("error_description") ?? answer.get("error") ?? "it sent no code");
    throw new TeamwrightError("forbidden", `The server did not give access (${cause}); press Sign in to try again.`);
  }
  try {
    const proof = { authorizationCode, codeVerifier, redirectUri, iss: answer.get("iss") ?? undefined };
    const fetchFn = authorityFetch(address, guard);
    const tokens = await exchangeAuthorization(authority.url, { ...authority, ...proof, fetchFn });
    return grantOf(authority, { ...tokens, scope: tokens.scope ?? scope });
  } catch (error) {
    throw authorityFailure("The sign-in could not be completed", error);
  }
}

/** Tells the server that the tokens are no longer wanted, if it has an address for that. They are forgotten either way. */
export async function revoke(address: string, { authority, tokens }: Grant, guard: OutboundGuard): Promise<void> {
  const { metadata, clientInformation } = authority;
  const endpoint = metadata && "revocation_endpoint" in metadata ? metadata.revocation_endpoint : undefined;
  if (typeof endpoint !== "string") return;
  const { client_id, client_secret } = clientInformation;
  const body = new URLSearchParams({ token: tokens.refresh_token ?? tokens.access_token });
  const headers = new Headers({ "content-type": "application/x-www-form-urlencoded" });
  const method = selectClientAuthMethod(clientInformation, metadata?.token_endpoint_auth_methods_supported ?? []);
  if (method === "client_secret_basic")
    headers.set("authorization", `Basic ${Buffer.from(`${client_id}:${client_secret}`).toString("base64")}`);
  else body.set("client_id", client_id);
  if (method === "client_secret_post") body.set("client_secret", client_secret ?? "");
  try {
    await authorityFetch(address, guard)(assertSecureTokenEndpoint(endpoint), { method: "POST", headers, body });
  } catch {
    // The user must be able to sign out of a server that is gone.
  }
}
