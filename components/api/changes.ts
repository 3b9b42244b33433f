// When what a page shows may be out of date: another tab has changed something, or the user has come back.

let otherTabs: BroadcastChannel | undefined;

export function tellOtherTabs(): void {
  otherTabs?.postMessage("changed");
}

/** For TanStack Query's `focusManager`, which by itself hears only of a switch between tabs. */
export function listenForChanges(notify: () => void): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  otherTabs ??= new BroadcastChannel("teamwright:changes");
  otherTabs.addEventListener("message", () => notify(), { signal });
  addEventListener("focus", () => notify(), { signal });
  document.addEventListener("visibilitychange", () => notify(), { signal });
  return () => listening.abort();
}
