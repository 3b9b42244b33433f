import { setPageApi } from "@/lib/api/current";
import { createPageApi, nameCaller } from "@/lib/api/page-api";
import { routesOf } from "@/lib/api/routes";
import { loadAccessToken } from "@/lib/security/token";
import { createAppdir } from "@/lib/studio/locations";
import { openStudio, type Studio, type StudioOptions } from "@/lib/studio/studio";
import { Gate, isApiPath } from "./gate";
import { type Address, apiHandler, startListener } from "./listener";
import { preparePages } from "./pages";
import { answerSignInCallback, isSignInCallback } from "./sign-in-callback";
import { warmUpRuns } from "./warm-up";

export interface HostOptions extends StudioOptions, Address {
  dev: boolean;
}

export interface Host {
  studio: Studio;
  /** Opening it signs a browser in. */
  link: string;
  /** Loads the pages now, for a person who is about to come. Otherwise the first request for one does. */
  loadPages(): Promise<unknown>;
  close(): Promise<void>;
}

const REMEDY =
  "open the link that the studio printed, or send a key from Library → API keys as “Authorization: Bearer”. For callers that send none, there is `teamwright serve --no-auth`";

/** Takes the port first, so that a second start fails before it has touched the data. */
export async function startHost(options: HostOptions): Promise<Host> {
  const { appdir, host, publicUrl, dev } = options;
  const { server, port, origin, answerWith, close } = await startListener(options);
  const loadPages = await preparePages({ server, host, port, dev });
  createAppdir(appdir);
  const token = loadAccessToken(appdir);
  const studio = await openStudio({ ...options, ownAddress: { port, publicUrl } });
  const routes = routesOf("studio");
  const pageApi = createPageApi(studio, routes);
  setPageApi(pageApi);

  const gate = new Gate({ studio, token, host, publicUrl, remedy: REMEDY });
  const api = apiHandler(studio, routes);
  answerWith(async (request, response) => {
    const requester = await gate.admit(request, response);
    if (!requester) return;
    if (isApiPath(request.url ?? "")) return api(request, response, requester);
    nameCaller(request, requester.caller);
    if (isSignInCallback(request)) return answerSignInCallback(pageApi, request, response);
    await (await loadPages())(request, response);
  });
  warmUpRuns();

  return {
    studio,
    link: `${origin}/?token=${encodeURIComponent(token)}`,
    loadPages,
    async close() {
      close();
      await studio.close();
    },
  };
}
