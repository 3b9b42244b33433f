// Texts that belong to one tab, in sessionStorage. A tab that closes leaves them in localStorage, for the next tab that
// asks for them. Each function throws if the browser refuses its storage.
import { randomId } from "../api/random-id";

const PREFIX = "teamwright:message:";

export function readKept(name: string): string | null {
  return sessionStorage.getItem(PREFIX + name);
}

/** An empty text removes it. */
export function writeKept(name: string, text: string): void {
  const key = PREFIX + name;
  forgetCopy(key);
  if (text) sessionStorage.setItem(key, text);
  else sessionStorage.removeItem(key);
}

/** A copy's key is the text's key and the id of the page that left it, so that no tab's copy replaces another's. */
const copyKey = (key: string, page: string): string => `${key}@${page}`;

function pagesWithCopyOf(key: string): string[] {
  const start = copyKey(key, "");
  return Object.keys(localStorage).flatMap((other) => (other.startsWith(start) ? other.slice(start.length) : []));
}

/** A page cannot tell a reload from the closing of its tab, so a tab that is still open may have left a copy. */
function forgetCopy(key: string): void {
  for (const copy of pagesWithCopyOf(key).map((page) => copyKey(key, page))) {
    if (localStorage.getItem(copy) === sessionStorage.getItem(key)) localStorage.removeItem(copy);
  }
}

function leaveCopies(): void {
  const page = randomId();
  for (const [key, text] of Object.entries<string>(sessionStorage)) {
    if (!key.startsWith(PREFIX)) continue;
    forgetCopy(key);
    localStorage.setItem(copyKey(key, page), text);
  }
}

/** Takes over what one closed tab has left under these names, unless this tab has any of them itself. */
export function adoptKept(names: string[]): void {
  const keys = names.map((name) => PREFIX + name);
  const [page] = names.some(readKept) ? [] : keys.flatMap(pagesWithCopyOf);
  for (const key of keys) {
    const left = page && localStorage.getItem(copyKey(key, page));
    if (left) sessionStorage.setItem(key, left);
    forgetCopy(key);
  }
  addEventListener("pagehide", leaveCopies);
}
