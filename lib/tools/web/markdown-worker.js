// Converts one page. It posts a rough version first, which serves if finding the main content fails or takes too long.
// It is JavaScript so that a thread can run it from the source tree as well as from the build.
import { parentPort, workerData } from "node:worker_threads";
import { roughMarkdown } from "./rough-markdown.js";

/** Finding the main content takes seconds at this size, and more beyond it. */
const MAX_ELEMENTS = 10_000;

/** @type {{ html: string, url: string }} */
const { html, url } = workerData;

/** The parser does not supply the elements that HTML lets a page leave out. */
function wholePage() {
  if (/<html[\s>]/i.test(html) && /<body[\s>]/i.test(html)) return html;
  return `<html><head></head><body>${html.replace(/<!doctype[^<>]*>|<\/?(html|head|body)(\s[^<>]*)?>/gi, "")}</body></html>`;
}

async function mainContent() {
  const [{ Defuddle }, { parseHTML }] = await Promise.all([import("defuddle/node"), import("linkedom")]);
  // Without `useAsync: false` it would ask other sites about some pages.
  const { title, content } = await Defuddle(parseHTML(wholePage()).document, url, { markdown: true, useAsync: false });
  const body = content.replace(/\]\(data:[^)]*\)/g, "]()").trim();
  return body && title && !body.startsWith(`# ${title}`) ? `# ${title}\n\n${body}` : body;
}

const rough = roughMarkdown(html, url);
parentPort?.postMessage(rough);
if (rough && (html.match(/<[a-z]/gi)?.length ?? 0) <= MAX_ELEMENTS)
  parentPort?.postMessage((await mainContent()) || rough);
