// Adds what the config fixes, its keys among it, to a request.

import { originOf } from "@/lib/config/consent/consent";
import { apiAddress, type OpenApiConfig } from "@/lib/config/kinds/tools/openapi";
import type { ToolContext } from "../adapter";
import { type HttpAnswer, type HttpRequest, send } from "../http-send";

/** The rest of the query keeps its spelling, which `searchParams` would not. */
function withQuery(address: URL, fixed: Record<string, string>): URL {
  const url = new URL(address);
  const isOpen = (pair: string): boolean =>
    [...new URLSearchParams(pair).keys()].some((name) => !Object.hasOwn(fixed, name));
  url.search = [...url.search.slice(1).split("&").filter(isOpen), String(new URLSearchParams(fixed))]
    .filter(Boolean)
    .join("&");
  return url;
}

function withHeaders(own: Headers, fixed: Record<string, string>): Headers {
  const headers = new Headers(own);
  for (const [name, value] of new Headers(fixed)) {
    // Only the request knows its boundary.
    if (name === "content-type" && own.get(name)?.startsWith("multipart/")) continue;
    headers.set(name, name === "cookie" && own.has(name) ? `${value}; ${own.get(name)}` : value);
  }
  return headers;
}

export function sendToApi(
  request: HttpRequest,
  config: OpenApiConfig,
  { credentials, signal }: ToolContext,
  megabytes?: number,
): Promise<HttpAnswer> {
  const limits = { seconds: config.timeout, signal, megabytes };
  // The spec itself may come from another host, which gets none of the API's keys.
  if (request.url.origin !== originOf(apiAddress(config) ?? "")) return send(request, limits);
  const headers = withHeaders(request.headers, credentials.expandHeaders(config.headers));
  const query = credentials.expandAll(config.default_query);
  return send({ ...request, headers }, { ...limits, completeUrl: (url) => withQuery(url, query) });
}
