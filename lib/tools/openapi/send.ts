import { apiAddress, type OpenApiConfig } from "@/lib/config/kinds/openapi";
import { originOf } from "@/lib/config/permits";
import type { ToolContext } from "../adapter";
import { exchange, readWhole } from "../http-parts";
import type { ApiRequest } from "./request";

export interface ApiResponse {
  status: number;
  headers: Headers;
  bytes: Buffer;
}

const MAX_REDIRECTS = 5;
const MAX_MEGABYTES = 10;

function withCredentials(request: ApiRequest, config: OpenApiConfig, { credentials }: ToolContext): ApiRequest {
  // The spec itself may come from another host, which gets none of the API's keys.
  if (request.url.origin !== originOf(apiAddress(config) ?? "")) return request;
  const [url, headers] = [new URL(request.url), new Headers(request.headers)];
  for (const [name, value] of Object.entries(credentials.expandAll(config.headers))) headers.set(name, value);
  for (const [name, value] of Object.entries(credentials.expandAll(config.default_query)))
    url.searchParams.set(name, value);
  return { ...request, url, headers };
}

function redirected(request: ApiRequest, status: number, location: string): ApiRequest {
  const url = new URL(location, request.url);
  if (url.origin !== request.url.origin)
    throw new Error(`it redirects to ${url.origin}, which is not the host that was allowed`);
  const turnsToGet = status === 303 || (status < 303 && request.method === "POST");
  return turnsToGet ? { url, method: "GET", headers: request.headers } : { ...request, url };
}

/** Follows redirects only within the request's own origin, since consent names that one. */
export function send(first: ApiRequest, config: OpenApiConfig, context: ToolContext): Promise<ApiResponse> {
  return exchange({ url: first.url, seconds: config.timeout, signal: context.signal }, async (signal) => {
    let request = first;
    for (let count = 0; count <= MAX_REDIRECTS; count++) {
      const { url, ...init } = withCredentials(request, config, context);
      const response = await fetch(url, { ...init, redirect: "manual", signal });
      const { status, headers } = response;
      const location = status >= 300 && status < 400 && headers.get("location");
      if (!location) return { status, headers, bytes: await readWhole(response, MAX_MEGABYTES) };
      await response.body?.cancel();
      request = redirected(request, status, location);
    }
    throw new Error("it redirects too many times");
  });
}
