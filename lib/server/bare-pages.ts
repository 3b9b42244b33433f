// Pages that stand alone, for when the studio's own cannot be shown. Its styles are behind the gate too.
import type { IncomingMessage, ServerResponse } from "node:http";

interface BarePage {
  status: number;
  title: string;
  heading: string;
  text: string;
  reloadSeconds?: number;
}

export const SIGN_IN: BarePage = {
  status: 401,
  title: "Sign in",
  heading: "This browser is not signed in",
  text: "Open the link that Teamwright printed in the terminal when it started. It holds the access token, and signs this browser in for good.",
};

export const DATABASE_AWAY: BarePage = {
  status: 503,
  title: "Waiting for the database",
  heading: "The database does not answer",
  text: "Check that it is running; the studio's log has the cause. Runs wait for it and then go on, and this page comes back by itself.",
  reloadSeconds: 3,
};

export function wantsPage({ method, headers }: IncomingMessage): boolean {
  return (method === "GET" || method === "HEAD") && Boolean(headers.accept?.includes("text/html"));
}

function asHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
}

export function sendPage(response: ServerResponse, { status, title, heading, text, reloadSeconds }: BarePage): void {
  if (reloadSeconds) response.setHeader("refresh", reloadSeconds);
  response.writeHead(status, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" });
  response.end(`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Teamwright</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 14px/1.6 Inter, system-ui, sans-serif; }
  body { display: grid; place-items: center; min-height: 90vh; margin: 0; }
  main { max-width: 26rem; padding: 1.5rem; overflow-wrap: anywhere; }
  h1 { font-size: 1.25rem; letter-spacing: -0.01em; }
  p { opacity: 0.8; }
</style>
<main>
  <h1>${asHtml(heading)}</h1>
  <p>${asHtml(text)}</p>
</main>
</html>
`);
}
