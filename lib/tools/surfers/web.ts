import pLimit from "p-limit";
import { TeamwrightError } from "@/lib/base/errors";
import { type JsonObject, omit, sameJson } from "@/lib/base/json";
import { Browser } from "@/lib/browser/browser";
import type { ConfigOf } from "@/lib/config/kind";
import {
  BLANK_PAGE,
  DEFAULT_SEARCH_URL,
  DEFAULT_START_PAGE,
  isSearchUrl,
  SEARCH_URL_RULE,
  searchUrlOf,
  webSurfer,
} from "@/lib/config/kinds/agents/surfers";
import { configOf } from "@/lib/config/resolve";
import type { PageView } from "@/lib/engine/agents/surfers/views";
import { assertAllowed } from "@/lib/sandbox/confine";
import { ownKey, type Resource, type ToolAdapter, type ToolContext, type ToolOutput } from "../adapter";
import { BrowserActions, explain } from "./browser-actions";
import { DebugFolder } from "./debug-folder";
import { saveDownload } from "./downloads";
import { asTrusted, profileFolder } from "./folders";

type Settings = Omit<ConfigOf<typeof webSurfer>, "model_client" | "description"> & { search_url: string };

/** Chromium lets one browser at a time have a profile, and a session keeps its own long after its run. */
const profileUsers = new Map<string, OpenBrowser>();

/** One surfer's browser in one session. */
class OpenBrowser implements Resource {
  private readonly enqueue = pLimit(1);
  private readonly actions: BrowserActions;
  private readonly debug: DebugFolder | undefined;

  private constructor(
    private readonly browser: Browser,
    private readonly settings: Settings,
  ) {
    const { start_page, search_url, animate_actions, debug_dir } = settings;
    this.actions = new BrowserActions(browser, {
      startPage: start_page,
      searchUrl: search_url,
      isAnimated: animate_actions,
    });
    this.debug = debug_dir ? new DebugFolder(debug_dir) : undefined;
  }

  /** The start page and the search address are endpoints that the team names, so the guard admits them. */
  static async open(settings: Settings, { guard, workspace, onNotice }: ToolContext): Promise<OpenBrowser> {
    const {
      start_page,
      search_url,
      headless,
      browser_channel: channel,
      browser_data_dir,
      to_resize_viewport,
    } = settings;
    const named = [start_page, search_url].filter(
      (address) => ![BLANK_PAGE, DEFAULT_START_PAGE, DEFAULT_SEARCH_URL].includes(address),
    );
    const profile = browser_data_dir ? await profileFolder(browser_data_dir, workspace.appdir) : undefined;
    const user = profile && profileUsers.get(profile);
    if (user) await user.enqueue(() => user.close());
    const options = { headless, channel, profile, isFullSize: to_resize_viewport, onNotice };
    const opened = new OpenBrowser(
      await Browser.launch(guard.alsoAllowing(named.map((address) => new URL(address))), options),
      settings,
    );
    if (profile) profileUsers.set(profile, opened);
    return opened;
  }

  serves(settings: Settings): boolean {
    return !this.browser.isClosed && sameJson(this.settings, settings);
  }

  step(name: string, args: JsonObject, context: ToolContext): Promise<ToolOutput> {
    const step = { action: name, arguments: omit(args, "last_page") };
    return this.enqueue(async () => {
      const { browser, settings } = this;
      const outcome = await this.actions.step(name, args, context.onNotice).catch(explain);
      if (typeof outcome === "string") {
        await this.debug?.record({ ...step, error: outcome }, undefined, context);
        return { content: outcome, isError: true };
      }
      const { view, picture } = outcome;
      const downloads = browser.tabs.takeDownloads();
      const saved = await Promise.all(
        downloads.map((download) => saveDownload(download, settings.downloads_folder, context)),
      );
      await this.debug?.record({ ...step, url: view.url }, settings.to_save_screenshots ? picture : undefined, context);
      const noted: PageView = { ...view, notes: [...saved.map(({ note }) => note), ...browser.takeNotes()] };
      return { content: JSON.stringify(noted), files: [picture, ...saved.flatMap(({ files }) => files)] };
    });
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.browser.close(), this.debug?.close()]);
    for (const [profile, user] of profileUsers) if (user === this) profileUsers.delete(profile);
  }
}

function defaultSearchUrl(): string {
  const address = process.env.TEAMWRIGHT_SEARCH_URL || DEFAULT_SEARCH_URL;
  if (isSearchUrl(address)) return address;
  throw new TeamwrightError("bad_request", `TEAMWRIGHT_SEARCH_URL ${SEARCH_URL_RULE}.`);
}

export const webSurferAdapter: ToolAdapter = {
  async call(name, args, context) {
    const { tool, agent, workspace, consent } = context;
    const config = configOf(webSurfer, tool);
    assertAllowed(webSurfer.consentItems?.(config, tool) ?? [], consent);
    const { model_client: _model, description: _description, debug_dir, browser_data_dir, ...options } = config;
    const settings = {
      ...options,
      ...(debug_dir && { debug_dir: asTrusted(debug_dir, consent) }),
      ...(browser_data_dir && { browser_data_dir: asTrusted(browser_data_dir, consent) }),
      search_url: searchUrlOf(tool) ?? defaultSearchUrl(),
    };
    const key = ownKey(context, `browser of ${agent}`);
    const keep = (): Promise<OpenBrowser> => workspace.keep(key, () => OpenBrowser.open(settings, context));
    if (!(await keep()).serves(settings)) await workspace.drop(key);
    return (await keep()).step(name, args, context);
  },
};
