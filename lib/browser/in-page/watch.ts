export interface Watched {
  /** When each short timer was set and when it is due, by its id. */
  timers: Map<unknown, { set: number; due: number }>;
  /** Closed ones too, by their host. */
  shadowRoots: WeakMap<Element, ShadowRoot>;
}

/** Runs before a page's own scripts, and notes what cannot be seen afterwards. */
export function watchPage(): void {
  const LONGEST_TIMER_MS = 800;
  const { timers, shadowRoots }: Watched = { timers: new Map(), shadowRoots: new WeakMap() };
  Reflect.set(window, Symbol.for("teamwright"), { timers, shadowRoots });

  function afterEach(owner: object, method: string, note: (result: never, args: unknown[], self: never) => void): void {
    const apply = (original: () => unknown, self: unknown, args: unknown[]): unknown => {
      const result = Reflect.apply(original, self, args);
      note(result as never, args, self as never);
      return result;
    };
    Reflect.set(owner, method, new Proxy(Reflect.get(owner, method), { apply }));
  }

  afterEach(window, "setTimeout", (id, [, delay]) => {
    const now = performance.now();
    if (timers.size > 100) for (const [old, { due }] of timers) if (due < now) timers.delete(old);
    if (Number(delay) > 0 && Number(delay) <= LONGEST_TIMER_MS) timers.set(id, { set: now, due: now + Number(delay) });
  });
  afterEach(window, "clearTimeout", (_result, [id]) => timers.delete(id));
  afterEach(Element.prototype, "attachShadow", (root, _args, host) => shadowRoots.set(host, root));
}

/** Resolves once the document has stopped changing and the short timers set so far have fired. It stops waiting for a page that keeps changing. */
export async function whenQuiet(): Promise<void> {
  const [QUIET_MS, RESTLESS_MS, STEP_MS] = [100, 400, 20];
  const watched: Watched | undefined = Reflect.get(window, Symbol.for("teamwright"));
  const start = performance.now();
  let changed = start;
  const touch = (): void => {
    changed = performance.now();
  };
  const observer = new MutationObserver(touch);
  observer.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });
  addEventListener("scroll", touch, true);
  const willEnd = ({ playState, effect }: Animation): boolean =>
    playState === "running" && Number(effect?.getComputedTiming().endTime) < 2000;
  for (;;) {
    await new Promise((resolve) => AbortSignal.timeout(STEP_MS).addEventListener("abort", resolve));
    const now = performance.now();
    const timers = [...(watched?.timers.values() ?? [])];
    if (timers.some(({ set, due }) => set < start + QUIET_MS && now < due + STEP_MS)) continue;
    const isStill = now - changed >= QUIET_MS && !document.getAnimations().some(willEnd);
    if (isStill || now - start > RESTLESS_MS) break;
  }
  observer.disconnect();
  removeEventListener("scroll", touch, true);
}
