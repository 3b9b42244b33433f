import { discoverOAuthServerInfo, extractWWWAuthenticateParams, type FetchLike } from "@modelcontextprotocol/client";
import { TeamwrightError } from "@/lib/base/errors";
import { signInAddress, WANTS_SIGN_IN } from "@/lib/config/connections/mcp-sign-in";
import type { RemoteParams } from "@/lib/config/kinds/tools/mcp-server";
import { networkFailureIn } from "@/lib/security/outbound/failures";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import type { ToolContext } from "../../adapter";
import { nameOfServer } from "../failures";
import { authorityFetch } from "./authority-requests";
import { refreshGrant } from "./refresh";
import { type Challenge, type Grant, noSignIns } from "./store";

/** The token that the first gives may be another caller's, which has been replaced since. */
const MAX_REFRESHES = 2;

type SignInContext = Pick<ToolContext, "credentials" | "guard" | "signIns" | "onNotice">;

/** Nothing, unless the answer refuses the caller's token or the lack of one. */
export function challengeIn(response: Response): Challenge | undefined {
  const { resourceMetadataUrl, scope, error } = extractWWWAuthenticateParams(response);
  const isForScope = response.status === 403 && error === "insufficient_scope";
  if (response.status !== 401 && !isForScope) return undefined;
  return { resourceMetadataUrl: resourceMetadataUrl?.href, scope, isForScope };
}

/** A server that takes only a key answers 401 too. */
async function offersSignIn(
  params: RemoteParams,
  challenge: Challenge,
  { guard, credentials }: SignInContext,
): Promise<boolean> {
  if (challenge.resourceMetadataUrl || params.oauth_client_id) return true;
  return discoverOAuthServerInfo(credentials.expandAddress(params.url), {
    fetchFn: authorityFetch(params.url, guard),
  }).then(
    (found) => Boolean(found.resourceMetadata ?? found.authorizationServerMetadata),
    // The server has named an identity service, which the guard or the proxy refuses. Signing in will say so.
    (error: unknown) => networkFailureIn(error) !== undefined,
  );
}

function signInRequired(params: RemoteParams, { isForScope }: Challenge, wasSignedIn: boolean): TeamwrightError {
  const reason = isForScope ? " with more permissions" : wasSignedIn ? " again" : "";
  const message = `${nameOfServer(params)} ${WANTS_SIGN_IN}${reason}; press Sign in, in the chat or the server's form. For the command line, do that in the studio (teamwright ui) first.`;
  return new TeamwrightError("sign_in_required", message);
}

function redactTokens(grant: Grant | undefined, { credentials: { redactor } }: SignInContext): void {
  const { tokens, authority } = grant ?? {};
  for (const secret of [tokens?.access_token, tokens?.refresh_token, authority?.clientInformation.client_secret])
    if (secret) redactor.add(secret);
}

/**
 * Sends a request to the server with the user's token, if there is one, and refreshes that as needed. `params` are as
 * the config has them.
 */
export async function signedInFetch(
  params: RemoteParams,
  context: SignInContext,
  ...[url, init]: Parameters<FetchLike>
): Promise<Response> {
  const address = signInAddress(params);
  if (!address) return outboundFetch(url, init);
  // The end of a session is not worth a refresh, whose answer may come after the process has gone.
  const mayRefresh = init?.method !== "DELETE";
  const { guard, signIns = noSignIns } = context;
  const refreshContext = { address, guard, signIns };
  const stored = await signIns.read(address);
  let { grant } = stored;
  redactTokens(grant, context);
  if (mayRefresh && grant?.tokens.refresh_token && (grant.refreshAt ?? Infinity) < Date.now()) {
    const old = grant;
    grant = await refreshGrant(old, refreshContext).catch((error: unknown) =>
      (old.expiresAt ?? 0) > Date.now() ? old : Promise.reject(error),
    );
  }
  for (let refreshes = 0; ; refreshes++) {
    redactTokens(grant, context);
    const headers = new Headers(init?.headers);
    if (grant) headers.set("authorization", `Bearer ${grant.tokens.access_token}`);
    const response = await outboundFetch(url, { ...init, headers });
    const challenge = mayRefresh && challengeIn(response);
    if (!challenge) {
      if (grant && response.ok && stored.challenge && !stored.challenge.isForScope)
        await signIns.update(address, (signIn) => ({ ...signIn, challenge: undefined }));
      if (stored.grant && !grant)
        context.onNotice(
          `The sign-in to ${new URL(address).origin} could not be renewed, so its MCP server is now called without it; press Sign in, in the server's form.`,
        );
      return response;
    }
    if (!stored.grant && !(await offersSignIn(params, challenge, context))) return response;
    await response.body?.cancel();
    const canRefresh = !challenge.isForScope && refreshes < MAX_REFRESHES;
    const refused = grant;
    grant = refused && canRefresh ? await refreshGrant(refused, refreshContext) : undefined;
    if (grant) continue;
    await signIns.update(address, (signIn) => ({ ...signIn, challenge }));
    throw signInRequired(params, challenge, Boolean(stored.grant));
  }
}
