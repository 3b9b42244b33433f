import { Parser } from "htmlparser2";
import { blockOf, HtmlTable } from "./tables/html-table.js";

const UNSEEN = /^(script|style|template|svg|noscript)$/;
const BLOCK = /^(p|div|br|li|tr|h[1-6]|pre|section|article|blockquote|title|dt|dd|figcaption)$/;
/** Without these marks, 10² would read as 102, and an old price would run into the new one. */
const MARKS = new Map([
  ["sup", ["^", ""]],
  ["del", ["~~", "~~"]],
  ["s", ["~~", "~~"]],
]);
/** Each table is written again in the one around it, so deeper ones are read as plain text. */
const DEEPEST_TABLE = 12;

/**
 * @typedef {object} FoundTable A table of data that is inside no other.
 * @property {number} start
 * @property {number} end After its last character in the HTML.
 * @property {Record<string, string>} attributes
 * @property {string} markdown
 * @property {boolean} isTooComplex
 */

/**
 * All of a page's text, with its headings, list items, links and tables. It takes one pass and builds no tree.
 * @param {string} html
 * @param {string} url
 */
export function htmlToMarkdown(html, url) {
  /** @type {import("./tables/html-table.js").Piece[]} */
  const page = [];
  /** @type {HtmlTable[]} */
  const open = [];
  /** @type {FoundTable[]} */
  const tables = [];
  let [unseen, preformatted, tooDeep, link] = [0, 0, 0, ""];
  const pieces = () => open.findLast((table) => table.pieces)?.pieces ?? page;
  /** @param {string} text */
  const write = (text) => unseen || !text || pieces().push(text);

  /** @param {HtmlTable} table */
  function finish(table) {
    const [{ start, attributes }, end] = [table, parser.endIndex + 1];
    const written = table.finish(end);
    for (const piece of written) pieces().push(piece);
    if (table.isLayout()) return;
    const inner = tables.splice(tables.findLastIndex((found) => found.start < start) + 1);
    const isTooComplex = [table, ...inner].some((one) => one.isTooComplex);
    tables.push({ start, end, attributes, markdown: blockOf(written).trim(), isTooComplex });
  }

  const parser = new Parser({
    onopentag(name, attributes) {
      const { href, alt = "", style = "" } = attributes;
      // A cell may hide a key to sort by, which would run into its figure.
      const isSortKey = name === "span" && open.length > 0 && (unseen > 0 || /display:\s*none/.test(style));
      if (name === "span") hiddenSpans.push(isSortKey);
      if (UNSEEN.test(name) || isSortKey) unseen++;
      if (unseen) return;
      if (name === "table" && open.length < DEEPEST_TABLE) open.push(new HtmlTable(attributes, parser.startIndex));
      else if (name === "table") tooDeep++;
      if (!tooDeep && open.at(-1)?.open(name, attributes)) return;
      if (name === "pre") preformatted++;
      if (BLOCK.test(name)) write("\n");
      if (/^h[1-6]$/.test(name)) write(`${"#".repeat(Number(name[1]))} `);
      if (name === "li") write("- ");
      if (name === "img" && open.length) write(alt);
      write(MARKS.get(name)?.[0] ?? "");
      if (name !== "a" || !href || !URL.canParse(href, url)) return;
      const target = new URL(href, url);
      link = target.protocol.startsWith("http") ? target.href : "";
      if (link) write("[");
    },
    ontext(text) {
      const shown = preformatted ? text : text.replace(/\s+/g, " ");
      const last = pieces().at(-1);
      const followsSpace = typeof last !== "string" || /[\n ]/.test(last.slice(-1));
      write(!preformatted && followsSpace ? shown.trimStart() : shown);
    },
    onclosetag(name) {
      const wasUnseen = unseen > 0;
      if (UNSEEN.test(name) || (name === "span" && hiddenSpans.pop())) unseen--;
      if (wasUnseen) return;
      if (name === "a" && link) write(`](${link})`);
      if (name === "a") link = "";
      write(MARKS.get(name)?.[1] ?? "");
      if ((name === "td" || name === "th") && (tooDeep || !open.length)) write(" | ");
      if (BLOCK.test(name)) write("\n");
      if (name === "pre") preformatted--;
      if (!tooDeep) open.at(-1)?.close(name);
      if (name !== "table") return;
      const table = tooDeep ? undefined : open.pop();
      if (table) finish(table);
      else tooDeep--;
    },
  });
  /** @type {boolean[]} */
  const hiddenSpans = [];
  parser.end(html);
  const text = blockOf(page)
    .replace(/\n{3,}/g, "\n\n")
    .trim();
  return { text, tables };
}
