import { TeamwrightError, toFailure } from "@/lib/base/errors";
import { CALLBACK_PATH, type SignInSummary, signInServersIn } from "@/lib/config/connections/mcp-sign-in";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { isSameToken } from "@/lib/security/token";
import type { Attempt, Grant } from "@/lib/tools/mcp/oauth/store";
import type { SecretStore } from "../settings/secret-store";
import { type EncryptedSignIns, signInId } from "../settings/sign-in-store";
import type { TeamService } from "../teams/team-service";

/** One for each tab in which the user has pressed Sign in. */
const MAX_ATTEMPTS = 5;

interface SignInServiceParts {
  store: EncryptedSignIns;
  secrets: SecretStore;
  teams: TeamService;
  guard: OutboundGuard;
  publicUrl: URL | undefined;
}

const loadOAuth = () => import("@/lib/tools/mcp/oauth/sign-in");

/** Signs the user in to MCP servers, and out. Any process can finish what another began. */
export class SignInService {
  constructor(private readonly parts: SignInServiceParts) {}

  /** It asks no server. */
  async list(): Promise<SignInSummary[]> {
    return (await this.parts.store.list())
      .filter(({ grant, challenge }) => grant || challenge)
      .map(({ address, grant, challenge }) => ({
        id: signInId(address),
        address,
        isSignedIn: !!grant,
        isWanted: !!challenge,
      }))
      .sort((left, right) => left.address.localeCompare(right.address));
  }

  /**
   * The page at which to sign in to one of the team's servers. `origin` is where the
   * browser has the studio open, which is the only place that its cookie is sent to.
   */
  async begin(
    teamId: string,
    address: string,
    origin: { browser: string | null; request: string },
  ): Promise<{ url: string } | { permits: ConsentItem[] }> {
    const { store, secrets, teams, guard, publicUrl } = this.parts;
    const team = await teams.get(teamId);
    const servers = signInServersIn(team.component).filter((server) => server.address === address);
    const server = servers.find(({ params }) => params.oauth_client_id) ?? servers[0];
    if (!server)
      throw new TeamwrightError(
        "not_found",
        "The team has no MCP server at that address without an Authorization header; check the server's form.",
      );
    const consentItems = await teams.review({ ...team, component: server.component });
    if (consentItems.length) return { permits: consentItems };

    const credentials = await secrets.credentials(team.consent);
    const { headers, oauth_client_secret = "" } = server.params;
    const params = {
      ...server.params,
      url: credentials.expandAddress(server.params.url),
      headers: credentials.expandHeaders(headers),
      oauth_client_secret: credentials.expand(oauth_client_secret),
    };
    const { url, attempt } = await (await loadOAuth())
      .beginSignIn({
        params,
        guard,
        signIn: await store.read(address),
        redirectUri: (origin.browser ?? publicUrl?.origin ?? origin.request) + CALLBACK_PATH,
        stateFor: (nonce) => `${signInId(address)}.${nonce}`,
      })
      .catch((error: unknown) => {
        const { code, message } = toFailure(error);
        throw new TeamwrightError(code, credentials.redactor.text(message));
      });
    await store.update(address, (signIn) => ({
      ...signIn,
      attempts: [...(signIn.attempts ?? []), attempt].slice(-MAX_ATTEMPTS),
    }));
    return { url: url.href };
  }

  /** `answer` is the query with which the browser came back. It works once. Gives the server's address. */
  async finish(answer: URLSearchParams): Promise<string> {
    const { store, guard } = this.parts;
    const [id = "", nonce = ""] = (answer.get("state") ?? "").split(".");
    const address = /^\w+$/.test(id) ? (await store.find(id))?.address : undefined;
    const attempt = address && (await this.takeAttempt(address, nonce));
    if (!attempt)
      throw new TeamwrightError(
        "bad_request",
        "This sign-in was not started here, is too old, or has been used already; press Sign in again if the studio still asks for it.",
      );
    const grant = await (await loadOAuth()).finishSignIn(address, attempt, answer, guard);
    await store.update(address, ({ attempts }) => ({ address, attempts, grant }));
    return address;
  }

  /** Signing out twice does nothing. */
  async signOut(id: string): Promise<void> {
    const { store, guard } = this.parts;
    const address = (await store.find(id))?.address;
    if (!address) return;
    let grant: Grant | undefined;
    await store.update(address, (signIn) => {
      grant = signIn.grant;
      return { address };
    });
    if (grant) await (await loadOAuth()).revoke(address, grant, guard);
  }

  private async takeAttempt(address: string, nonce: string): Promise<Attempt | undefined> {
    let taken: Attempt | undefined;
    await this.parts.store.update(address, (signIn) => {
      const open = (signIn.attempts ?? []).filter(({ expiresAt }) => expiresAt > Date.now());
      taken = open.find((attempt) => isSameToken(nonce, attempt.nonce));
      return { ...signIn, attempts: open.filter((attempt) => attempt !== taken) };
    });
    return taken;
  }
}
