import { setTimeout as delay } from "node:timers/promises";
import pTimeout from "p-timeout";
import type { ElementHandle } from "playwright-core";
import { isTeamwrightError, messageOf, TeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { textOf } from "@/lib/base/json";
import { addressFor, searchAddress } from "@/lib/browser/address";
import type { Browser } from "@/lib/browser/browser";
import { scrollOnce } from "@/lib/browser/in-page/controls";
import type { Focus } from "@/lib/browser/in-page/scan-frame";
import { click, highlightTarget, hover, typeInto } from "@/lib/browser/interactions";
import { type Observation, observe } from "@/lib/browser/observe";
import type { PageScan } from "@/lib/browser/scan-page";
import { LOOK, READ_PAGE, targetSchema } from "@/lib/engine/agents/surfers/views";

const SLEEP_MS = 3000;
const OBSERVING_MS = 20_000;
const ACTING_MS = 100_000;

const chosenTargetSchema = targetSchema.pick({ id: true, name: true, role: true });

export interface ActionSettings {
  startPage: string;
  searchUrl: string;
  isAnimated: boolean;
}

/** Playwright's messages start with the method's name and end with a log. */
export function explain(error: unknown): string {
  if (isTeamwrightError(error)) return error.message;
  const [line = ""] = messageOf(error)
    .replace(/^\w+\.\w+: (Error: )?/, "")
    .split("\n");
  if (/^Timeout \d+ms/.test(line)) return "The page did not answer in time; try again, or try another.";
  if (/has been closed/.test(line)) return "The browser or its tab was closed; it opens again with the next step.";
  return `The browser could not do that (${line}); try another way.`;
}

/** Carries out a web surfer's steps in its browser. */
export class BrowserActions {
  private hasBegun = false;
  /** The targets that the model is choosing from. */
  private scan: PageScan | undefined;

  constructor(
    private readonly browser: Browser,
    private readonly settings: ActionSettings,
  ) {}

  async step(name: string, args: JsonObject, onNotice: (text: string) => void): Promise<Observation> {
    await this.resume(textOf(args.last_page), onNotice);
    if (name === LOOK) return this.observe("targets");
    if (name === READ_PAGE) return this.observe("whole");
    await this.withPageTimeout(ACTING_MS, this.perform(name, args));
    return this.observe("screen");
  }

  /** A new browser goes to the last page, and a surfer that has none to the start page. Failing that, it can still go elsewhere. */
  private async resume(lastPage: string | undefined, onNotice: (text: string) => void): Promise<void> {
    if (this.hasBegun && lastPage) return;
    this.hasBegun = true;
    const { browser, settings } = this;
    try {
      await this.withPageTimeout(
        ACTING_MS,
        browser.visit(addressFor(lastPage ?? settings.startPage, settings.searchUrl)),
      );
      if (lastPage)
        browser.tabs.note("The browser had been closed, so the page was loaded afresh, without what was typed in it.");
    } catch (error) {
      const note = `The ${lastPage ? "last" : "start"} page could not be opened. ${explain(error)}`;
      browser.tabs.note(note);
      onNotice(note);
    }
  }

  private perform(name: string, args: JsonObject): Promise<void> {
    const { browser, settings } = this;
    const direction = name.endsWith("_up") ? -1 : 1;
    switch (name) {
      case "visit_url":
        return browser.visit(addressFor(String(args.url), settings.searchUrl));
      case "web_search":
        return browser.visit(searchAddress(settings.searchUrl, String(args.query)));
      case "history_back":
        return browser.back();
      case "sleep":
        return browser.act(() => delay(SLEEP_MS));
      case "scroll_up":
      case "scroll_down":
        return browser.act(async ({ page }) =>
          this.scroll(
            await page.evaluateHandle(() => document.scrollingElement ?? document.documentElement),
            direction,
          ),
        );
      case "scroll_element_up":
      case "scroll_element_down":
        return this.onTarget(args, (element) => this.scroll(element, direction));
      case "hover":
        return this.onTarget(args, hover);
      case "click":
        return this.onTarget(args, async (element) => {
          if (await element.evaluate((self) => self.matches("a[download]"))) browser.expectDownload();
          await click(element);
        });
      case "input_text": {
        const pressEnter = typeof args.press_enter === "boolean" ? args.press_enter : undefined;
        const typing = { text: String(args.text_value), pressEnter, isSlow: settings.isAnimated };
        return this.onTarget(args, (element) => typeInto(element, typing));
      }
      default:
        throw new TeamwrightError("bad_request", `A web surfer cannot ${name}; choose one of its tools.`);
    }
  }

  private async scroll(element: ElementHandle<Element>, direction: number): Promise<void> {
    if (!(await element.evaluate(scrollOnce, direction))) this.browser.tabs.note("It goes no further.");
  }

  /** The list may be from before a restart, when ids can differ, so a target must also have the name that the model saw. */
  private async onTarget(args: JsonObject, action: (element: ElementHandle<Element>) => Promise<void>): Promise<void> {
    const { id, name, role } = chosenTargetSchema.parse(args.target);
    const { targets } = this.scan ?? (await this.observe("targets")).scan;
    const alike = targets.filter((target) => target.name.toWellFormed() === name && target.role === role);
    const target = alike.length === 1 ? alike[0] : alike.find((candidate) => candidate.id === id);
    const element = await target?.element().catch(() => undefined);
    if (!element)
      throw new TeamwrightError("conflict", `The page has changed, and '${name}' is no longer on it; look again.`);
    await this.browser.act(async () => {
      if (this.settings.isAnimated) await highlightTarget(element);
      await action(element);
    });
  }

  private async observe(focus: Focus): Promise<Observation> {
    const { browser } = this;
    const attempt = async (): Promise<Observation> => observe(await browser.tabs.current(), focus);
    // A page may move on by itself while it is being read.
    const withRetry = attempt().catch(() => browser.act(async () => {}).then(attempt));
    const observation = await this.withPageTimeout(OBSERVING_MS, withRetry);
    this.scan?.release();
    this.scan = focus === "targets" ? observation.scan : undefined;
    if (!this.scan) observation.scan.release();
    return observation;
  }

  /** A page that has stopped answering is closed, or every later step would wait for it too. */
  private withPageTimeout<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
    const fallback = async (): Promise<never> => {
      const { page } = this.browser.tabs;
      await page?.context().newPage();
      await page?.close();
      throw new TeamwrightError("unavailable", "The page stopped answering, so its tab was closed; try another page.");
    };
    return pTimeout(work, { milliseconds, fallback });
  }
}
