import { LRUCache } from "lru-cache";
import pTimeout from "p-timeout";
import type { BrowserContext, Page } from "playwright-core";
import { TeamwrightError } from "@/lib/base/errors";
import { BLANK_PAGE } from "@/lib/config/kinds/agents/surfers";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import { startGuardedProxy } from "@/lib/security/outbound/proxy";
import type { LocalProxy } from "@/lib/security/outbound/relay";
import { downloadDocument } from "./in-page/controls";
import { watchPage } from "./in-page/watch";
import { type LaunchOptions, launchBrowser } from "./launch";
import { type Profile, prepareProfile } from "./profile";
import { type Tab, Tabs } from "./tabs";
import { NAVIGATION_MS, Traffic } from "./traffic";

const ERROR_PAGE = /^chrome-error:/;
const BRIEF_MS = 5000;

interface BrowserParts {
  context: BrowserContext;
  guard: OutboundGuard;
  profile: Profile;
  proxy: LocalProxy;
  traffic: Traffic;
}

/** A running Chromium whose every connection passes the guard. */
export class Browser {
  readonly tabs: Tabs;
  private hasClosed = false;

  private constructor(private readonly parts: BrowserParts) {
    this.tabs = new Tabs(parts.context, parts.traffic);
    parts.context.on("close", () => {
      this.hasClosed = true;
      parts.proxy.close();
    });
  }

  static async launch(guard: OutboundGuard, options: LaunchOptions): Promise<Browser> {
    const reasons = new LRUCache<string, string>({ max: 200 });
    const profile = await prepareProfile(options.profile);
    const proxy = await startGuardedProxy(guard, (target, reason) => reasons.set(target, reason));
    let context: BrowserContext | undefined;
    try {
      context = await launchBrowser(proxy.address, { ...options, profile: profile.folder });
      await context.addInitScript(watchPage);
      // A kept profile may bring back its old tabs.
      await Promise.all(
        context
          .pages()
          .slice(1)
          .map((page) => page.close()),
      );
      return new Browser({ context, guard, profile, proxy, traffic: new Traffic(context, reasons) });
    } catch (error) {
      proxy.close();
      await context?.close();
      profile.discard();
      throw error;
    }
  }

  /** By us, by the user or by a crash. */
  get isClosed(): boolean {
    return this.hasClosed;
  }

  async close(): Promise<void> {
    this.hasClosed = true;
    await this.parts.context.close();
    this.parts.profile.discard();
  }

  /** What has happened since this was last asked that no page shows. */
  takeNotes(): string[] {
    const { traffic } = this.parts;
    return [this.tabs.takeNotes(), traffic.takeLoadFailure() ?? [], traffic.takeFailures()].flat();
  }

  expectDownload(): void {
    this.parts.traffic.expect(BRIEF_MS);
  }

  /** Does something in the current tab, and waits for what follows. A page that fails to load is left again, and throws. */
  async act(action: (tab: Tab) => Promise<unknown>): Promise<void> {
    const { traffic } = this.parts;
    const tab = await this.tabs.current();
    traffic.begin();
    await action(tab).catch(async (error: unknown) => {
      // A button may close its own tab.
      if (tab.page.isClosed() && !this.isClosed) return;
      await pTimeout(tab.session.send("Page.stopLoading"), { milliseconds: BRIEF_MS, message: false }).catch(() => {});
      throw error;
    });
    await traffic.settle(() => this.tabs.page);
    const loadFailure = traffic.takeLoadFailure();
    const { page } = await this.tabs.current();
    if (loadFailure) {
      await page.waitForURL(ERROR_PAGE, { timeout: BRIEF_MS, waitUntil: "commit" }).catch(() => {});
      if (ERROR_PAGE.test(page.url())) await this.leave();
      throw new TeamwrightError("unavailable", loadFailure);
    }
    if (await this.isShowingPdf(page)) await this.savePdf(page);
    if (this.tabs.page !== tab.page) await this.tabs.page?.bringToFront();
  }

  async visit(address: string): Promise<void> {
    // The proxy would refuse too, but it may see no scheme, and this way the open page stays.
    if (address !== BLANK_PAGE) await this.parts.guard.admit(new URL(address));
    await this.act(({ page }) =>
      page.goto(address, { waitUntil: "commit", timeout: NAVIGATION_MS }).catch((error: Error) => {
        // The traffic tells more about these.
        if (!/net::ERR_|Download is starting|interrupted by another navigation/.test(error.message)) throw error;
      }),
    );
  }

  /** Goes to the page before this one, else to the tab before this one. */
  async back(): Promise<void> {
    await this.act(async () => (await this.leave()) || this.tabs.note("There is no earlier page."));
  }

  private async leave(): Promise<boolean> {
    const { page, session } = await this.tabs.current();
    const { currentIndex, entries } = await session.send("Page.getNavigationHistory");
    const before = entries[currentIndex - 1]?.url;
    const isBlank = before === undefined || before === BLANK_PAGE;
    if (isBlank && this.tabs.count > 1) await page.close();
    else if (isBlank && !ERROR_PAGE.test(page.url())) return false;
    else if (isBlank) await page.goto(BLANK_PAGE);
    else await page.goBack({ waitUntil: "commit", timeout: NAVIGATION_MS }).catch(() => {});
    return true;
  }

  private async isShowingPdf(page: Page): Promise<boolean> {
    const type = page.evaluate(() => document.contentType).catch(() => "");
    return (await pTimeout(type, { milliseconds: BRIEF_MS, message: false })) === "application/pdf";
  }

  /** Chromium's viewer shows a surfer no text, so a PDF is downloaded like any other file. */
  private async savePdf(page: Page): Promise<void> {
    const { traffic } = this.parts;
    traffic.begin();
    this.expectDownload();
    await page.evaluate(downloadDocument);
    await traffic.settle(() => undefined);
    if (!(await this.leave())) await page.goto(BLANK_PAGE);
    await traffic.settle(() => this.tabs.page);
  }
}
