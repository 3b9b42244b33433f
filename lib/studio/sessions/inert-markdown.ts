// A message's Markdown, rewritten so that it stays text in any viewer: it has no HTML, loads nothing, hides nothing, and
// leaves no block open. It is not parsed, which can take minutes. Whatever two parsers could read differently is escaped.
import { giveWay } from "@/lib/base/time-slice";

const FENCE = /^([ \t>*+\d.)-]{0,32})(`{3,}(?!.*`)|~{3,})[ \t]*([\w+#.-]*)/s;
/** The marks of quotes and lists. */
const CONTAINERS = /^(?:[ >]|[-*+] |\d{1,9}[.)] )*$/;
const TABLE_RULE = /^[ \t>|:]*-[ \t|:-]*$/;
const ADDRESS = String.raw`[^\s\x60<>()\\|]`;
/** The end of a link whose target runs no script, and in which nothing else can begin. */
const LINK_END = String.raw`\]\((?:https?:|mailto:|(?!${ADDRESS}{0,40}[:&]))(?:${ADDRESS}|\([\w,.%-]{0,80}\)){0,2000}(?: "[\p{L}\p{N} ,.'-]{0,200}")?\)`;
const TOKEN = new RegExp(
  String.raw`\\[\\\x60<!]|\x60+|~(?=~~)|<https?://${ADDRESS}{1,2000}>|<(?![\s=])|${LINK_END}|\][(:]|!(?=\[)|://|www\.`,
  "giu",
);
const ESCAPED: Record<string, string> = {
  "<": "&lt;",
  "\\<": "&lt;",
  "\\`": "&#96;",
  "~": "&#126;",
  "](": "]\\(",
  // A link's definition is not shown, and holds for the whole file.
  "]:": "]\\:",
  // An image becomes a link, so that opening the file tells no server.
  "!": "&#33;",
  "\\!": "&#33;",
};

/** The fence is longer than any run of its mark inside. */
export function fenceFor(text: string, mark = "`"): string {
  const runs = text.match(new RegExp(`${mark}+`, "g")) ?? [];
  return mark.repeat(runs.reduce((most, { length }) => Math.max(most, length), 2) + 1);
}

/** For the start of each run of backticks, the end of the next run of the same length. */
function spanEnds(line: string): Map<number, number> {
  const [ends, last] = [new Map<number, number>(), new Map<number, number>()];
  for (const { 0: run, index } of line.matchAll(/`+/g)) {
    const start = last.get(run.length);
    if (start !== undefined) ends.set(start, index + run.length);
    last.set(run.length, index);
  }
  return ends;
}

function tokenIn(line: string, from: number): RegExpExecArray | null {
  TOKEN.lastIndex = from;
  return TOKEN.exec(line);
}

/** Code that ends in its line stays as it is. */
async function inertLine(line: string, isInTable: boolean): Promise<string> {
  const ends = spanEnds(line);
  // A bare address takes in whatever follows it, up to a space.
  let [written, done, addressEnd] = ["", 0, 0];
  for (let match = tokenIn(line, 0); match; match = tokenIn(line, done)) {
    const { 0: token, index } = match;
    const end = index < addressEnd ? undefined : ends.get(index);
    written += line.slice(done, index);
    if (end) {
      const code = line.slice(index, end);
      written += isInTable ? code.replace(/\\+\|?|\|/g, (found) => (found.endsWith("|") ? "\\|" : found)) : code;
    } else {
      written += token.startsWith("`") ? "&#96;".repeat(token.length) : (ESCAPED[token] ?? token);
      if (index >= addressEnd && /:\/\/|www\./i.test(token))
        addressEnd = line.indexOf(" ", index + token.length) + 1 || line.length;
    }
    done = end ?? index + token.length;
    await giveWay();
  }
  return written + line.slice(done);
}

interface Block {
  /** What stands before its opening fence, and before each of its other lines. */
  opening: string;
  margin: string;
  fence: string;
  language: string;
  lines: string[];
}

function blockFrom(line: string): Block | undefined {
  const [, before = "", fence, language = ""] = FENCE.exec(line) ?? [];
  const opening = before.replaceAll("\t", "    ").replace(/> ?/g, "> ");
  if (!fence || !CONTAINERS.test(opening)) return undefined;
  return { opening, margin: opening.replace(/[^>]/g, " "), fence, language, lines: [] };
}

/** Undefined if the line has left the block's quote. */
function withoutMargin(line: string, margin: string): string | undefined {
  let at = 0;
  for (const mark of margin) {
    if (line[at] === mark) at++;
    else if (mark === ">") return undefined;
  }
  return line.slice(at);
}

/** Every line has the whole margin, so it is code whether or not the margin is taken for a list's. */
function blockText({ opening, margin, fence: written, language, lines }: Block): string {
  const fence = fenceFor(lines.join("\n"), written.charAt(0));
  // Only a plain fence can interrupt a paragraph for certain.
  const gap = /^(> )* {0,3}$/.test(opening) ? [] : [margin.replace(/[^>]*$/, "")];
  return [
    ...gap,
    opening + fence + language,
    ...[...lines, fence].map((line) => (line ? margin + line : margin.trimEnd())),
  ].join("\n");
}

export async function inertMarkdown(text: string): Promise<string> {
  const lines = text.split(/\r\n?|\n/);
  const written: string[] = [];
  let block: Block | undefined;
  let isInTable = false;
  for (const [at, line] of lines.entries()) {
    await giveWay();
    if (block) {
      const code = withoutMargin(line, block.margin);
      const isClosing = code?.trim().startsWith(block.fence) && /^(`+|~+)$/.test(code.trim());
      if (code !== undefined && !isClosing) {
        block.lines.push(code);
        continue;
      }
      written.push(blockText(block));
      block = undefined;
      if (isClosing) continue;
    }
    block = blockFrom(line);
    const next = lines[at + 1] ?? "";
    isInTable = (isInTable && /[^ \t]/.test(line)) || (/[|:]/.test(next) && TABLE_RULE.test(next));
    if (!block) written.push(await inertLine(line, isInTable));
  }
  return written.concat(block ? blockText(block) : []).join("\n");
}
