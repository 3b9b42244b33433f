import type { Outcome } from "@/lib/base/errors";
import { fetchOutcome } from "../ui/call-server";

export const KNOWLEDGE_PAGE = "/library/knowledge";
export const COLLECTIONS_ROUTE = "/api/knowledge";

export function pageOf(collection: string): string {
  return `${KNOWLEDGE_PAGE}?collection=${encodeURIComponent(collection)}`;
}

export function routeOf(collection: string): string {
  return `${COLLECTIONS_ROUTE}/${encodeURIComponent(collection)}`;
}

export function sendJson<Value>(method: "POST" | "PUT", url: string, body: object): Promise<Outcome<Value>> {
  return fetchOutcome(url, { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
}
