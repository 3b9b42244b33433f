// Texts that belong to one tab, in sessionStorage. A tab that closes leaves them in localStorage, for the next tab that
// asks for them. Each function throws if the browser refuses its storage.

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

/** A page cannot tell a reload from the closing of its tab, so a tab that is still open may have left a copy. */
function forgetCopy(key: string): void {
  if (localStorage.getItem(key) === sessionStorage.getItem(key)) localStorage.removeItem(key);
}

function leaveCopies(): void {
  for (const [key, text] of Object.entries<string>(sessionStorage)) {
    if (key.startsWith(PREFIX)) localStorage.setItem(key, text);
  }
}

/** Takes over what a closed tab has left under these names, unless this tab has any of them itself. */
export function adoptKept(names: string[]): void {
  const hasOwn = names.some(readKept);
  for (const key of names.map((name) => PREFIX + name)) {
    const left = localStorage.getItem(key);
    if (left && !hasOwn) sessionStorage.setItem(key, left);
    forgetCopy(key);
  }
  addEventListener("pagehide", leaveCopies);
}
