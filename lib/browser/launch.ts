import { existsSync } from "node:fs";
import { type BrowserContext, chromium } from "playwright-core";
import { messageOf, TeamwrightError } from "@/lib/base/errors";
import { findBrowser } from "./find-browser.js";

const FULL_SIZE = { width: 1440, height: 900 };
const PLAIN_SIZE = { width: 1280, height: 720 };

/** What a browser needs to find its screen, fonts and language. The rest of our environment may hold keys. */
const INHERITED_VARIABLES =
  /^(PATH|HOME|USER|LANG|LANGUAGE|LC_\w+|TZ|TMPDIR|DISPLAY|WAYLAND_DISPLAY|XAUTHORITY|XDG_\w+|DBUS_\w+|FONTCONFIG_\w+|LD_LIBRARY_PATH|SYSTEM(ROOT|DRIVE)|WINDIR|TE?MP|USERPROFILE|(LOCAL)?APPDATA|PROGRAM\S+)$/i;

/** Chromium itself refuses this port, so a service that is pointed here sends nothing. */
const BLOCKED_ADDRESS = "http://127.0.0.1:1/";
const OWN_SERVICES = [
  "gaia-url",
  "google-url",
  "gcm-checkin-url",
  "gcm-registration-url",
  "gcm-mcs-endpoint",
  "autofill-server-url",
  "component-updater=url-source",
];

export interface LaunchOptions {
  headless: boolean;
  /** A Playwright channel, such as `msedge`. */
  channel?: string | undefined;
  /** A folder that keeps cookies and logins. Without one, nothing outlasts the browser. */
  profile?: string | undefined;
  isFullSize: boolean;
  onNotice(text: string): void;
}

/** Leaves the proxy as the only way out: for loopback too, with no look-ups of its own and no UDP. */
function confinedTo(proxy: string): string[] {
  return [
    `--proxy-server=${proxy}`,
    "--proxy-bypass-list=<-loopback>",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-quic",
    "--webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
    "--disable-domain-reliability",
    "--disable-auto-reload",
    ...OWN_SERVICES.map((service) => `--${service}=${BLOCKED_ADDRESS}`),
  ];
}

function programFor(channel: string | undefined): { channel: string } | { executablePath: string } {
  if (channel && channel !== "chromium") return { channel };
  const executablePath = findBrowser() ?? chromium.executablePath();
  if (existsSync(executablePath)) return { executablePath };
  const cause = process.env.CHROMIUM_PATH
    ? `CHROMIUM_PATH names ${executablePath}, which does not exist`
    : "No Chrome or Chromium was found";
  throw new TeamwrightError(
    "unavailable",
    `${cause}; install one (from google.com/chrome, or with “apt install chromium”), or set CHROMIUM_PATH to its program.`,
  );
}

function explainFailure(error: unknown, { channel, profile }: LaunchOptions): string {
  const log = messageOf(error);
  if (/is not found at|is not supported on/.test(log)) {
    return `The browser “${channel}” is not installed; install it, or empty browser_channel to use the one that is found.`;
  }
  if (/ProcessSingleton|already in use|existing browser session/i.test(log)) {
    return `The profile ${profile} is open in another browser; close that, or name another folder.`;
  }
  return `The browser did not start (${log.split("\n")[0]}); check that it runs, or set CHROMIUM_PATH to another.`;
}

/** Starts the user's browser behind the proxy, in Chromium's own sandbox wherever that can run. */
export async function launchBrowser(proxy: string, options: LaunchOptions): Promise<BrowserContext> {
  const { channel, profile = "", isFullSize, onNotice } = options;
  const hasScreen = process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  if (!options.headless && !hasScreen) onNotice("This machine has no screen, so the browser runs without a window.");
  const headless = options.headless || !hasScreen;
  const program = programFor(channel);
  const launch = (chromiumSandbox: boolean): Promise<BrowserContext> =>
    chromium.launchPersistentContext(profile, {
      ...program,
      headless,
      chromiumSandbox,
      viewport: isFullSize ? FULL_SIZE : headless ? PLAIN_SIZE : null,
      args: confinedTo(proxy),
      env: Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED_VARIABLES.test(name))),
      // The command decides what a signal does, and closes the browser as it ends.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
  try {
    // Chromium refuses its sandbox to root.
    return await launch(process.getuid?.() !== 0).catch((error: unknown) => {
      if (!/sandboxing failed|No usable sandbox|SUID sandbox|new namespace/i.test(messageOf(error))) throw error;
      onNotice("Chromium's own sandbox cannot run on this machine, so the browser runs without it.");
      return launch(false);
    });
  } catch (cause) {
    throw new TeamwrightError("unavailable", explainFailure(cause, options), { cause });
  }
}
