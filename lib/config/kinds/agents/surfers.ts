import { z } from "zod";
import { isWebAddress } from "@/lib/base/web-address";
import { type Component, extensionOf } from "../../component";
import type { ConsentItem } from "../../consent-item";
import { componentSchema } from "../../fields";
import { defineKind, type Kind, type Reporter } from "../../kind";
import { modelInfoOf } from "../models/model-info";
import { agentNameSchema } from "../names";
import { PURPOSE } from "./agents";

export const DEFAULT_START_PAGE = "https://www.bing.com/";
export const DEFAULT_SEARCH_URL = "https://www.bing.com/search?q={query}&FORM=QBLH";
export const BLANK_PAGE = "about:blank";

const DESCRIPTIONS = {
  web: "Works a web browser, one action a turn: it searches, opens pages, clicks, fills in forms, scrolls and downloads files. It can also summarise the open page or answer a question from all of it.",
  files: "Opens, pages through and searches local files and folders, including PDF, Word, HTML and CSV files.",
};

/** What these do to a site may not be undone, so one whose outcome is unknown is not repeated unasked. */
const LASTING_ACTIONS = new Set(["click", "input_text"]);

const MODEL: z.GlobalMeta = { title: "Model", slot: ["model"] };

/** Any other path lies in the session's work folder. */
export function isHostPath(path: string): boolean {
  return /^([/\\~]|[A-Za-z]:)/.test(path) || path.split(/[/\\]/).includes("..");
}

function flag(fallback: boolean, hints: z.GlobalMeta) {
  return z.boolean().default(fallback).meta(hints);
}

function folder(title: string, description: string, group?: string) {
  return z.string().optional().meta({ title, description, group });
}

function grant(what: string): ConsentItem {
  return { action: "grant", what };
}

function checkModel(client: Component, report: Reporter): void {
  if (modelInfoOf(client).function_calling) return;
  const remedy = "choose another, or set function_calling in the model's model_info";
  report.error(
    ["model_client"],
    `This agent acts through tools, which its model is marked as unable to call; ${remedy}.`,
  );
}

export const SEARCH_URL_RULE = "must be a full address with {query} in it, such as https://duckduckgo.com/?q={query}";

/** The words come after the host, so that a model cannot choose that. */
export function isSearchUrl(text: string): boolean {
  return isWebAddress(text) && /^[^/]+\/\/[^/?#{]+[/?#].*\{query\}/.test(text);
}

export const searchUrlSchema = z
  .string()
  .refine((text) => text === "" || isSearchUrl(text), SEARCH_URL_RULE)
  .nullish()
  .meta({ title: "Search address", description: "{query} stands for the words.", placeholder: DEFAULT_SEARCH_URL });

/** The envelope's `teamwright.search_url`. */
export function searchUrlOf(surfer: Component): string | undefined {
  return searchUrlSchema.safeParse(extensionOf(surfer).search_url).data || undefined;
}

const webSurferSchema = z.object({
  name: agentNameSchema,
  description: z.string().optional().meta(PURPOSE),
  model_client: componentSchema.meta(MODEL),
  start_page: z
    .string()
    .refine((text) => text === "" || text === BLANK_PAGE || isWebAddress(text), {
      error: `must be a full address that starts with http:// or https://, or ${BLANK_PAGE}`,
    })
    .default(DEFAULT_START_PAGE)
    .meta({ title: "Start page" }),
  downloads_folder: folder("Save downloads in", "Empty means “downloads” among the session's files."),
  headless: flag(true, { title: "Hide the window", description: "AutoGen's headless.", group: "Browser" }),
  animate_actions: flag(false, {
    title: "Animate actions",
    description: "Marks each target and types slowly, for someone who watches the window.",
    group: "Browser",
  }),
  to_resize_viewport: flag(true, {
    title: "Show pages at 1440 × 900",
    description: "Otherwise a page has the size of the window, or 1280 × 720 without one.",
    group: "Browser",
  }),
  browser_channel: z
    .string()
    .regex(
      /^(chromium|(chrome|msedge)(-(beta|dev|canary))?)?$/,
      "must be chromium, chrome or msedge, or one such as chrome-beta",
    )
    .optional()
    .meta({
      title: "Browser",
      description: "chromium, chrome or msedge. Empty means the Chrome or Chromium that is found.",
      group: "Browser",
    }),
  browser_data_dir: folder(
    "Profile folder",
    "Keeps cookies and logins. Empty means a fresh profile each time.",
    "Browser",
  ),
  debug_dir: folder("Debug folder", "Gets a log of the actions.", "Debugging"),
  to_save_screenshots: flag(false, { title: "Save screenshots there", group: "Debugging" }),
  use_ocr: flag(false, { widget: "hidden" }),
});

export const webSurfer = defineKind({
  provider: "autogen_ext.agents.web_surfer.MultimodalWebSurfer",
  type: "agent",
  label: "Web surfer",
  help: "Works your Chrome or Chromium, one action a turn. Private networks are refused unless you allow a host.",
  icon: "globe",
  schema: webSurferSchema,
  starter: { name: "web_surfer" },
  resolve: ({ description, start_page }) => ({
    description: description || DESCRIPTIONS.web,
    start_page: start_page || DEFAULT_START_PAGE,
  }),
  check({ model_client, to_save_screenshots, debug_dir, use_ocr }, report) {
    checkModel(model_client, report);
    if (to_save_screenshots && !debug_dir) {
      report.error(
        ["debug_dir"],
        "Screenshots are to be saved, but there is no debug folder; name one, or turn saving off.",
      );
    }
    if (use_ocr) report.warning(["use_ocr"], "use_ocr is ignored, since text is read from the page itself; remove it.");
  },
  consentItems({ name, start_page, downloads_folder, debug_dir, browser_data_dir }, component) {
    const addresses = [start_page || DEFAULT_START_PAGE, searchUrlOf(component) ?? ""].filter(isWebAddress);
    const written = Object.entries({ downloads: downloads_folder, "its log and screenshots": debug_dir });
    return [
      ...addresses.map((address): ConsentItem => ({ action: "contact", origin: new URL(address).origin })),
      ...written.flatMap(([what, path]) =>
        path && isHostPath(path) ? grant(`let ${name} save ${what} in ${path}`) : [],
      ),
      ...(browser_data_dir ? [grant(`let ${name} use the browser profile ${browser_data_dir}, with its logins`)] : []),
    ];
  },
  repeatable: (_config, action = "") => !LASTING_ACTIONS.has(action),
  harmless: () => false,
});

export const fileSurfer = defineKind({
  provider: "autogen_ext.agents.file_surfer.FileSurfer",
  type: "agent",
  label: "File surfer",
  help: "Opens, pages through and searches the session's files, or a folder that you name.",
  icon: "folder-search",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().optional().meta(PURPOSE),
    model_client: componentSchema.meta(MODEL),
    base_path: folder("Folder", "A folder of this machine that it may read. Empty means the session's files."),
  }),
  starter: { name: "file_surfer" },
  resolve: ({ description }) => ({ description: description || DESCRIPTIONS.files }),
  check: ({ model_client }, report) => checkModel(model_client, report),
  consentItems: ({ name, base_path }) => (base_path ? [grant(`let ${name} read the folder ${base_path}`)] : []),
  repeatable: () => true,
  harmless: () => true,
  exportNote: ({ base_path }) =>
    base_path
      ? "Python's FileSurfer ignores base_path and reads its working folder; start Python in that folder."
      : undefined,
});

export const kinds: Kind[] = [webSurfer, fileSurfer];
