import { setTimeout as delay } from "node:timers/promises";
import { type FetchLike, OAuthError, OAuthErrorCode, refreshAuthorization } from "@modelcontextprotocol/client";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { authorityFailure, authorityFetch, REQUEST_MS } from "./authority-requests";
import { type Grant, grantOf, type SignInStore } from "./store";

/** Longer than a refresh can take, so it lapses only when its holder has died. */
const HOLD_MS = REQUEST_MS + 10_000;
const POLL_MS = 100;
const TEMPORARY_ERRORS: string[] = [OAuthErrorCode.TemporarilyUnavailable, OAuthErrorCode.TooManyRequests];

interface RefreshContext {
  address: string;
  signIns: SignInStore;
  guard: OutboundGuard;
}

function isSame(grant: Grant | undefined, other: Grant): grant is Grant {
  const { access_token, refresh_token } = other.tokens;
  return grant?.tokens.access_token === access_token && grant.tokens.refresh_token === refresh_token;
}

/** Whether the refresh token will not work again. Servers invent error codes, so the answer's status counts first. */
function endsSignIn(error: unknown, status: number): boolean {
  if (!(error instanceof OAuthError) || status >= 500 || status === 429) return false;
  // The SDK gives this code to every refusal that it cannot read.
  if (error.code === OAuthErrorCode.ServerError) return status === 400 || status === 401;
  return !TEMPORARY_ERRORS.includes(error.code);
}

async function exchange({ authority, tokens }: Grant, { address, guard }: RefreshContext): Promise<Grant | undefined> {
  if (!tokens.refresh_token) return undefined;
  let status = 0;
  const fetchFn: FetchLike = async (url, init) => {
    const answer = await authorityFetch(address, guard)(url, init);
    status = answer.status;
    return answer;
  };
  try {
    const options = { ...authority, refreshToken: tokens.refresh_token, fetchFn };
    const fresh = await refreshAuthorization(authority.url, options);
    return grantOf(authority, { ...fresh, scope: fresh.scope ?? tokens.scope });
  } catch (error) {
    if (endsSignIn(error, status)) return undefined;
    throw authorityFailure(`The sign-in to ${new URL(address).origin} could not be renewed`, error);
  }
}

/**
 * The grant that follows `stale`, or nothing if the user must sign in again. A refresh token may work only once, and a
 * second use may end the sign-in, so one caller in all processes refreshes and the others take what it stores.
 * It takes no signal: a refresh that was cut off would lose the new token.
 */
export async function refreshGrant(stale: Grant, context: RefreshContext): Promise<Grant | undefined> {
  const { address, signIns } = context;
  while (true) {
    let isOurs = false;
    const { grant } = await signIns.update(address, (signIn) => {
      isOurs = isSame(signIn.grant, stale) && (signIn.grant.heldUntil ?? 0) < Date.now();
      return isOurs ? { ...signIn, grant: { ...stale, heldUntil: Date.now() + HOLD_MS } } : signIn;
    });
    if (!isSame(grant, stale)) return grant;
    if (isOurs) break;
    await delay(POLL_MS);
  }
  // The user may have signed out, or in again, meanwhile.
  const replaceWith = async (grant: Grant | undefined): Promise<Grant | undefined> =>
    (await signIns.update(address, (signIn) => (isSame(signIn.grant, stale) ? { ...signIn, grant } : signIn))).grant;
  return exchange(stale, context).then(replaceWith, async (error: unknown) => {
    await replaceWith({ ...stale, heldUntil: undefined });
    throw error;
  });
}
