// How pages and the server action call operations.
import type { IncomingMessage } from "node:http";
import type { Caller } from "@/lib/auth/caller";
import { TeamwrightError } from "@/lib/base/errors";
import type { Studio } from "@/lib/studio/studio";
import { publicFailure } from "./http/request";
import type { Route } from "./http/route";
import type { Operation } from "./operation";
import * as operations from "./operations";
import { perform } from "./perform";
import type { BrowserRoute, PageApi } from "./types";

const CALLER_HEADER = "x-teamwright-caller";

const byName = new Map<string, Operation>(Object.entries(operations));

/** Next hands a page nothing of the request but its headers. This replaces whatever the client has sent under that name. */
export function nameCaller(request: IncomingMessage, caller: Caller): void {
  request.headers[CALLER_HEADER] = JSON.stringify(caller);
}

function toBrowserRoute({ method, path, operation: { bodyField, isSlow } }: Route): BrowserRoute {
  return { method, path, bodyField, prefersAction: method !== "GET" && !isSlow };
}

export function createPageApi(studio: Studio, routes: Route[]): PageApi {
  async function call(name: string, input: unknown, headers: Pick<Headers, "get">): Promise<unknown> {
    const [operation, caller] = [byName.get(name), headers.get(CALLER_HEADER)];
    if (!caller)
      throw new TeamwrightError("unauthorized", "This request has no caller; open the link that the studio printed.");
    if (!operation) throw new TeamwrightError("not_found", `There is no operation ${name}; reload the page.`);
    const onlyByRoute = (): never => {
      throw new TeamwrightError("bad_request", `${name} cannot be called from a page; use ${operation.route}.`);
    };
    if (operation.sends) onlyByRoute();
    return perform(operation, () => input, {
      studio,
      caller: JSON.parse(caller),
      source: "studio",
      idempotencyKey: headers.get("idempotency-key") ?? undefined,
      files: [],
      request: onlyByRoute,
    });
  }
  return {
    routes: Object.fromEntries(routes.map((route) => [route.name, toBrowserRoute(route)])),
    call: (...args) =>
      call(...args).then(
        (value) => ({ value: value as never }),
        (error: unknown) => ({ error: publicFailure(error) }),
      ),
  };
}
