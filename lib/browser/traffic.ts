import { setTimeout as delay } from "node:timers/promises";
import pTimeout from "p-timeout";
import type { BrowserContext, Page, Request } from "playwright-core";
import { untrustedCertificateMessage } from "@/lib/security/outbound/failures";
import { hostAndPortOf } from "@/lib/security/outbound/hosts";
import { whenQuiet } from "./in-page/watch";

export const NAVIGATION_MS = 30_000;
/** A request that takes longer is taken for one that stays open on purpose. */
const REQUEST_MS = 3000;
const SETTLING_MS = 5000;
const QUIET_MS = 1500;
const POLL_MS = 15;
const MAX_FAILURES = 3;
/** How a plain request ends that the proxy did not forward. */
const DROPPED = /EMPTY_RESPONSE|CONNECTION_(RESET|CLOSED)/;
const AFFECTS_RENDERING = new Set(["document", "stylesheet", "script", "image", "font", "xhr", "fetch"]);

/** The first request of a new tab has no frame yet. */
function loadsTab(request: Request): boolean {
  try {
    return request.isNavigationRequest() && !request.frame().parentFrame();
  } catch {
    return true;
  }
}

/** What a browser's pages have asked the network for since an action began, and so when they have settled. */
export class Traffic {
  /** Until when each open request is waited for. */
  private readonly open = new Map<Request, number>();
  private readonly failures = new Set<string>();
  private expectedUntil = 0;
  private hasArrived = false;
  private loadFailure: string | undefined;

  /** `reasons` has the proxy's reason for each `host:port` that failed. */
  constructor(
    context: BrowserContext,
    private readonly reasons: { get(target: string): string | undefined },
  ) {
    context.on("request", (request) => {
      if (!AFFECTS_RENDERING.has(request.resourceType())) return;
      this.open.set(request, Date.now() + (loadsTab(request) ? NAVIGATION_MS : REQUEST_MS));
    });
    context.on("response", (response) => {
      const request = response.request();
      if (this.open.has(request)) this.open.set(request, Date.now() + REQUEST_MS);
    });
    context.on("requestfinished", (request) => this.open.delete(request));
    context.on("requestfailed", (request) => this.noteFailure(request));
  }

  begin(): void {
    this.open.clear();
    this.expectedUntil = 0;
    this.hasArrived = false;
    this.loadFailure = undefined;
  }

  /** A new tab or a download is on its way, and is waited for this long. */
  expect(milliseconds: number): void {
    if (!this.hasArrived) this.expectedUntil = Math.max(this.expectedUntil, Date.now() + milliseconds);
  }

  arrived(): void {
    this.hasArrived = true;
    this.expectedUntil = 0;
  }

  /** Why a tab could not be loaded, since this was last asked. */
  takeLoadFailure(): string | undefined {
    const { loadFailure } = this;
    this.loadFailure = undefined;
    return loadFailure;
  }

  /** Why parts of pages could not be loaded, since this was last asked. */
  takeFailures(): string[] {
    const failures = [...this.failures].map((reason) => `Part of the page was not loaded: ${reason}`);
    this.failures.clear();
    return failures;
  }

  /** Resolves when the current page has loaded and stopped changing, or has had long enough. */
  async settle(currentPage: () => Page | undefined): Promise<void> {
    const start = Date.now();
    for (;;) {
      while (this.isBusy(start)) await delay(POLL_MS);
      const page = currentPage();
      if (!page) return;
      const frames = page.frames().filter((frame) => frame.url());
      const quieting = Promise.allSettled(frames.map((frame) => frame.evaluate(whenQuiet)));
      const [main] = (await pTimeout(quieting, { milliseconds: QUIET_MS, message: false })) ?? [];
      const hasMoved = main?.status === "rejected" || currentPage() !== page;
      if (!this.isBusy(start) && (!hasMoved || Date.now() > start + SETTLING_MS)) return;
      await delay(POLL_MS);
    }
  }

  private isBusy(start: number): boolean {
    const now = Date.now();
    if (now > start + NAVIGATION_MS) return false;
    const counts = (request: Request): boolean => now < start + SETTLING_MS || loadsTab(request);
    return now < this.expectedUntil || [...this.open].some(([request, until]) => now < until && counts(request));
  }

  private reasonFor(errorText: string, url: URL): string | undefined {
    if (errorText.includes("CERT_AUTHORITY_INVALID")) return untrustedCertificateMessage(url.hostname, errorText);
    const isDropped = url.protocol === "http:" && DROPPED.test(errorText);
    return isDropped || /SOCKS|TUNNEL/.test(errorText) ? this.reasons.get(hostAndPortOf(url)) : undefined;
  }

  private noteFailure(request: Request): void {
    this.open.delete(request);
    const { errorText = "" } = request.failure() ?? {};
    const reason = URL.canParse(request.url()) ? this.reasonFor(errorText, new URL(request.url())) : undefined;
    if (!loadsTab(request)) {
      if (reason && this.failures.size < MAX_FAILURES) this.failures.add(reason);
    } else if (errorText === "net::ERR_ABORTED") {
      // This is how a page that turns out to be a download ends.
      this.expect(500);
    } else {
      this.loadFailure =
        reason ??
        `${request.url().slice(0, 200)} could not be opened (${errorText}); check the address, or try another.`;
    }
  }
}
