// What is kept of the sign-in to one server. All of it is secret.
import type {
  AuthorizationServerMetadata,
  OAuthClientInformationMixed,
  OAuthTokens,
} from "@modelcontextprotocol/client";

/** What a server's refusal said of how to sign in. */
export interface Challenge {
  resourceMetadataUrl?: string | undefined;
  scope?: string | undefined;
  /** The token is good, and lacks `scope`. */
  isForScope?: boolean;
}

/** Who issues the tokens, and to which client. It is fixed as a sign-in begins, so no later metadata can divert them. */
export interface Authority {
  url: string;
  metadata: AuthorizationServerMetadata | undefined;
  clientInformation: OAuthClientInformationMixed;
  resource: string;
}

/** A sign-in that waits for the browser to come back. */
export interface Attempt {
  nonce: string;
  codeVerifier: string;
  redirectUri: string;
  scope: string | undefined;
  authority: Authority;
  expiresAt: number;
}

export interface Grant {
  authority: Authority;
  tokens: OAuthTokens;
  /** Both are absent if the server did not say how long the access token lasts. */
  refreshAt?: number;
  expiresAt?: number;
  /** Until then, one caller is refreshing the tokens and the others wait. */
  heldUntil?: number | undefined;
}

export interface SignIn {
  address: string;
  /** Set while the server asks for a sign-in that it has not had. */
  challenge?: Challenge | undefined;
  attempts?: Attempt[] | undefined;
  grant?: Grant | undefined;
}

/** An address that has nothing stored reads as `{ address }`. */
export interface SignInStore {
  read(address: string): Promise<SignIn>;
  /** Callers take turns, in every process. `change` may run more than once. Gives what is now stored. */
  update(address: string, change: (current: SignIn) => SignIn): Promise<SignIn>;
}

/** For a run that has no studio's database. */
export const noSignIns: SignInStore = {
  read: async (address) => ({ address }),
  update: async (address) => ({ address }),
};

const MAX_EARLY_MS = 30_000;

export function grantOf(authority: Authority, tokens: OAuthTokens): Grant {
  if (!tokens.expires_in) return { authority, tokens };
  const lifetime = tokens.expires_in * 1000;
  const expiresAt = Date.now() + lifetime;
  return { authority, tokens, expiresAt, refreshAt: expiresAt - Math.min(MAX_EARLY_MS, lifetime / 4) };
}
