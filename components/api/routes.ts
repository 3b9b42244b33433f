// The operations' routes, which the root layout hands over: the browser cannot import their definitions.
import type { BrowserRoute, BrowserRoutes, InputOf, OperationName } from "@/lib/api/types";
import { toUrl } from "@/lib/protocol/route-url";

let routes: BrowserRoutes = {};

export function setRoutes(given: BrowserRoutes): void {
  routes = given;
}

export function routeOf(name: OperationName): BrowserRoute | undefined {
  return routes[name];
}

/** For a link, an image or an event stream. */
export function urlOf<Name extends OperationName>(name: Name, input: InputOf<Name>): string {
  const route = routes[name];
  if (!route) throw new Error(`The operation ${name} has no route.`);
  return toUrl(route.path, input);
}
