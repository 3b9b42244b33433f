import { Parser } from "htmlparser2";

const UNSEEN = /^(script|style|template|svg|noscript)$/;
const BLOCK = /^(p|div|br|li|tr|h[1-6]|pre|section|article|blockquote|title|dt|dd)$/;

/**
 * All of a page's text, with its headings, list items and links. It takes one pass and builds no tree.
 * @param {string} html
 * @param {string} url
 */
export function roughMarkdown(html, url) {
  /** @type {string[]} */
  const pieces = [];
  let [unseen, preformatted, link] = [0, 0, ""];
  /** @param {string} text */
  const write = (text) => unseen || pieces.push(text);
  const parser = new Parser({
    onopentag(name, { href }) {
      if (UNSEEN.test(name)) unseen++;
      if (name === "pre") preformatted++;
      if (BLOCK.test(name)) write("\n");
      if (/^h[1-6]$/.test(name)) write(`${"#".repeat(Number(name[1]))} `);
      if (name === "li") write("- ");
      if (name !== "a" || !href || !URL.canParse(href, url)) return;
      const target = new URL(href, url);
      link = target.protocol.startsWith("http") ? target.href : "";
      if (link) write("[");
    },
    ontext(text) {
      const shown = preformatted ? text : text.replace(/\s+/g, " ");
      const trimmed = !preformatted && /[\n ]$/.test(pieces.at(-1)?.slice(-1) ?? "\n") ? shown.trimStart() : shown;
      if (trimmed) write(trimmed);
    },
    onclosetag(name) {
      if (name === "a" && link) write(`](${link})`);
      if (name === "a") link = "";
      if (name === "td" || name === "th") write(" | ");
      if (BLOCK.test(name)) write("\n");
      if (name === "pre") preformatted--;
      if (UNSEEN.test(name)) unseen--;
    },
  });
  parser.end(html);
  return pieces
    .join("")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
