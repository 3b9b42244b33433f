// Converts one page. It posts all of the text first, which serves if finding the main content fails or takes too long.
// It is JavaScript so that a thread can run it from the source tree as well as from the build.
import { randomUUID } from "node:crypto";
import { parentPort, workerData } from "node:worker_threads";
import { escapeUTF8 } from "entities";
import { htmlToMarkdown } from "../../documents/html-to-markdown.js";

/** Finding the main content takes seconds at this size, and more beyond it. */
const MAX_ELEMENTS = 10_000;

/** @type {{ html: string, url: string }} */
const { html, url } = workerData;

const fullText = htmlToMarkdown(html, url);
/** No page holds it, so it tells our blocks from the page's own. */
const TABLE_MARK = `table${randomUUID().replaceAll("-", "")}n`;

/**
 * The converter would shift merged cells, and drop those that look like clutter. So it is given each table as a block
 * of code, which it keeps or drops whole, and the table is put back afterwards.
 */
function withTablesAsCode() {
  let [page, from] = ["", 0];
  for (const [index, { start, end, attributes, markdown }] of fullText.tables.entries()) {
    const kept = ["id", "class", "style", "hidden"].filter((name) => name in attributes);
    const wrapper = kept.map((name) => ` ${name}="${escapeUTF8(attributes[name] ?? "")}"`).join("");
    const words = markdown.replace(/[^\p{L}\p{N}]+/gu, " ");
    page += `${html.slice(from, start)}<div${wrapper}><pre><code>${TABLE_MARK}${index} ${words}</code></pre></div>`;
    from = end;
  }
  return page + html.slice(from);
}

/** @param {string} markdown */
function withTablesBack(markdown) {
  const block = new RegExp(
    `(?:\`{3}\\w*\\n[ \\t>]*|\`)?${TABLE_MARK}(\\d+)[\\p{L}\\p{N} ]*(?:\\n[ \\t>]*\`{3}|\`)?`,
    "gu",
  );
  return markdown.replace(block, (_, index) => fullText.tables[index]?.markdown ?? "");
}

/**
 * The parser does not supply the elements that HTML lets a page leave out.
 * @param {string} html
 */
function wholePage(html) {
  if (/<html[\s>]/i.test(html) && /<body[\s>]/i.test(html)) return html;
  return `<html><head></head><body>${html.replace(/<!doctype[^<>]*>|<\/?(html|head|body)(\s[^<>]*)?>/gi, "")}</body></html>`;
}

async function mainContent() {
  const [{ Defuddle }, { parseHTML }] = await Promise.all([import("defuddle/node"), import("linkedom")]);
  // Without `useAsync: false` it would ask other sites about some pages.
  const { title, content } = await Defuddle(parseHTML(wholePage(withTablesAsCode())).document, url, {
    markdown: true,
    useAsync: false,
  });
  const body = withTablesBack(content)
    .replace(/\]\(data:[^)\]]*\)/g, "]()")
    .trim();
  return body && title && !body.startsWith(`# ${title}`) ? `# ${title}\n\n${body}` : body;
}

parentPort?.postMessage(fullText.text);
if (fullText.text && (html.match(/<[a-z]/gi)?.length ?? 0) <= MAX_ELEMENTS)
  parentPort?.postMessage((await mainContent()) || fullText.text);
