// What the search services share: the request, and the list that the model reads.

import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { parseJson } from "@/lib/base/json";
import { withoutEndSlashes } from "@/lib/base/web-address";
import { outboundFetch } from "@/lib/security/outbound/fetch";
import { readBytes } from "./read-bytes";
import { withRequestTimeout } from "./request-timeout";

const MAX_ANSWER_BYTES = 5 * 1024 * 1024;

export interface SearchRequest {
  base: string;
  path: string;
  query: Record<string, string>;
  headers: Record<string, string>;
  seconds: number;
  signal: AbortSignal;
}

export interface SearchAnswer {
  status: number;
  /** Undefined if it is not JSON. */
  body: Json | undefined;
  /** An error whose message is the service's name followed by `predicate`. */
  failure(predicate: string): TeamwrightError;
}

export interface Hit {
  title: string;
  url: string;
  excerpt: string;
}

/** The user chose the address, so it does not pass the outbound guard. No redirect is followed, so a key stays there. */
export function askService({ base, path, query, headers, seconds, signal }: SearchRequest): Promise<SearchAnswer> {
  const url = new URL(base);
  const root = withoutEndSlashes(url.pathname);
  url.pathname = root.endsWith(path) ? root : root + path;
  for (const [name, value] of Object.entries(query)) url.searchParams.set(name, value);
  const subject = `The search service at ${url.origin}`;
  const failure = (predicate: string): TeamwrightError => new TeamwrightError("unavailable", `${subject} ${predicate}`);
  return withRequestTimeout({ subject, seconds, signal }, async (limited) => {
    const init = { headers: { accept: "application/json", ...headers }, redirect: "manual", signal: limited } as const;
    const { status, body } = await outboundFetch(url, init);
    const { bytes } = await readBytes(body, MAX_ANSWER_BYTES);
    return { status, body: parseJson(bytes.toString()), failure };
  });
}

/** For an answer that holds no results and that its service's own rules do not explain. */
export function unexpected({ status, failure }: SearchAnswer): TeamwrightError {
  if (status === 429) return failure("has had too many requests; wait, then try again.");
  const remedy = status >= 500 ? "try again later" : "check the tool's address";
  return failure(`gave no list of results (HTTP status ${status}); ${remedy}.`);
}

export function formatHits(hits: Hit[]): string {
  const oneLine = (text: string): string => text.replace(/\s+/g, " ").trim();
  const entries = hits.map(({ title, url, excerpt }, index) =>
    [`${index + 1}. ${oneLine(title) || url}`, url, oneLine(excerpt)].filter(Boolean).join("\n"),
  );
  return entries.join("\n\n") || "No results were found.";
}
