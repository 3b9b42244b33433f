import { TeamwrightError } from "@/lib/base/errors";
import { BLANK_PAGE } from "@/lib/config/kinds/agents/surfers";

/** `localhost:3000` has a port, not a scheme. */
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+([/?#]|$))(?!\s)/i;

export function searchAddress(searchUrl: string, query: string): string {
  return searchUrl.replaceAll("{query}", () => new URLSearchParams({ query }).toString().slice("query=".length));
}

/** Reads text as an address bar does: words are searched for, and a bare host gets `https://`. */
export function addressFor(typed: string, searchUrl: string): string {
  const text = typed.trim();
  if (text === BLANK_PAGE) return text;
  if (/\s/.test(text) && !/^[a-z]+:\/\//i.test(text)) return searchAddress(searchUrl, text);
  const address = SCHEME.test(text) ? text : `https://${text}`;
  if (URL.canParse(address)) return address;
  throw new TeamwrightError(
    "bad_request",
    `“${text}” is not a web address; give one such as https://example.com/page.`,
  );
}
