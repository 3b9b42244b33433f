import { readdir, readFile } from "node:fs/promises";
import { Server } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setImmediate as nextTask } from "node:timers/promises";
import type createNext from "next";
import { TeamwrightError } from "@/lib/base/errors";
import { packageRoot } from "@/lib/package-root";
import type { Handler } from "./listener";

interface PagesOptions {
  server: Server;
  host: string;
  port: number;
  /** Compiles pages from their source and reloads them as it changes. */
  dev: boolean;
}

/**
 * Hands Next the config that its build saved, as Next's own standalone server does. It would otherwise compile
 * next.config.ts at each start, which is slow and needs a file that an install lacks.
 */
async function adoptBuiltConfig(root: string): Promise<void> {
  const text = await readFile(join(root, ".next", "required-server-files.json"), "utf8").catch((cause: unknown) => {
    throw new TeamwrightError("unavailable", "The studio's pages are not built; run `npm run build`.", { cause });
  });
  Object.assign(process.env, {
    NODE_ENV: "production",
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(JSON.parse(text).config),
  });
}

function securityHeaders(dev: boolean): Record<string, string> {
  const policy = [
    "default-src 'self'",
    `script-src 'self' 'unsafe-inline'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "frame-ancestors 'none'",
    "base-uri 'none'",
    "form-action 'self'",
  ];
  return {
    "content-security-policy": policy.join("; "),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
  };
}

const load = createRequire(import.meta.url);

/** Next would load what the pages share, and render the first one, all in one go. */
async function loadSharedCode(dir: string): Promise<void> {
  const built = join(dir, ".next", "server");
  const chunks = (await readdir(join(built, "chunks"))).filter((name) => name.endsWith(".js"));
  for (const path of [...chunks.map((name) => join("chunks", name)), join("app", "_not-found", "page.js")]) {
    load(join(built, path));
    await nextTask();
  }
}

/** Each part of the load holds the thread, so other work gets its turn between them. */
async function startNext(dir: string, { server, host, port, dev }: PagesOptions): Promise<Handler> {
  const next: typeof createNext = load("next");
  await nextTask();
  // Given our server, Next would answer WebSocket upgrades on it, past the gate. Only hot reloading needs that.
  const app = next({ dir, dev, hostname: host, port, httpServer: dev ? server : new Server() });
  await app.prepare();
  if (!dev) await loadSharedCode(dir);
  const handle = app.getRequestHandler();
  const headers = Object.entries(securityHeaders(dev));
  return (request, response) => {
    for (const [name, value] of headers) response.setHeader(name, value);
    // The gate has checked the origin. Next checks an action's origin against this header, which a proxy may not set.
    const { origin, host: requested } = request.headers;
    request.headers["x-forwarded-host"] = origin ? new URL(origin).host : requested;
    return handle(request, response);
  };
}

/**
 * Checks that the pages are built, and returns the function that starts Next in this process, once. The API needs
 * none of Next, which is a third of the studio's memory. Its handler is for requests that the gate has admitted.
 */
export async function preparePages(options: PagesOptions): Promise<() => Promise<Handler>> {
  const dir = packageRoot();
  process.env.NEXT_TELEMETRY_DISABLED = "1";
  if (!options.dev) await adoptBuiltConfig(dir);
  let started: Promise<Handler> | undefined;
  return () => {
    started ??= startNext(dir, options);
    return started;
  };
}
