// Converts one page. It posts the bare text first, which serves if the Markdown fails or takes too long.
// It is JavaScript so that a thread can run it from the source tree as well as from the build.
import { parentPort, workerData } from "node:worker_threads";
import { Defuddle } from "defuddle/node";
import { parseHTML } from "linkedom";

const BLOCKS = "p, div, br, li, tr, h1, h2, h3, h4, h5, h6, pre, section, article, title, dt, dd";

/** @type {{ html: string, url: string }} */
const { html, url } = workerData;

/** The parser does not supply the elements that HTML lets a page leave out. */
function parse() {
  const whole = /<html[\s>]/i.test(html) && /<body[\s>]/i.test(html);
  const content = () => html.replace(/<!doctype[^<>]*>|<\/?(html|head|body)(\s[^<>]*)?>/gi, "");
  return parseHTML(whole ? html : `<html><head></head><body>${content()}</body></html>`).document;
}

function bareText() {
  const document = parse();
  for (const element of document.querySelectorAll("script, style, template, svg")) element.remove();
  for (const element of document.querySelectorAll(BLOCKS)) element.after("\n");
  for (const element of document.querySelectorAll("td, th")) element.after(" ");
  const lines = (document.documentElement.textContent ?? "").split("\n");
  return lines
    .map((line) => line.replace(/\s+/g, " ").trim())
    .filter(Boolean)
    .join("\n");
}

async function markdown() {
  // Without `useAsync: false` it would ask other sites about some pages.
  const { title, content } = await Defuddle(parse(), url, { markdown: true, useAsync: false });
  const body = content.replace(/\]\(data:[^)]*\)/g, "]()").trim();
  return body && title && !body.startsWith(`# ${title}`) ? `# ${title}\n\n${body}` : body;
}

parentPort?.postMessage(bareText());
const converted = await markdown();
if (converted) parentPort?.postMessage(converted);
