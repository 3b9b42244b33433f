import type { Failure } from "@/lib/base/errors";

export const UNREACHABLE: Failure = {
  code: "unavailable",
  message: "The studio is not answering; check that it is still running, then try again.",
};

const SIGNED_OUT: Failure = {
  code: "unauthorized",
  message: "This browser is no longer signed in; open the link that the studio printed in another tab, then try again.",
};

const OUTDATED: Failure = {
  code: "unavailable",
  message: "The studio has been updated since this page was opened; reload the page.",
};

/** Why a request to a route or to the server action was refused. An answer that is not the studio's is a proxy's. */
export async function refusalOf(response: Response): Promise<Failure> {
  if (response.status === 401) return SIGNED_OUT;
  if (response.headers.has("x-nextjs-action-not-found")) return OUTDATED;
  return (await response.json().catch(() => undefined))?.error ?? UNREACHABLE;
}
