// Finds the code in a message. As in AutoGen, a fence may begin or end in the middle of a line.
import type { CodeBlock } from "@/lib/config/kinds/agents/code-execution";

/** Three or more backticks, with the text between them and their neighbours. */
interface Fence {
  length: number;
  start: number;
  after: string;
  /** What precedes it on its line, if that is only indentation and the marks of lists and quotes. */
  margin: string | undefined;
}

const MARGIN = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*$/;
const LONGEST_MARGIN = 80;
const SHORTEST_FENCE = 3;
/** The language, and then any remarks, as in `python title="a.py"`, `python:a.py` or `{python}`. */
const INFO = /^(?:\{\.?)?([^\s:,{}]*)(.*)/s;

function fencesIn(text: string): Fence[] {
  const runs = [...text.matchAll(/`{3,}/g)];
  return runs.map(({ index: start, 0: { length } }, at) => {
    const before = text.slice(Math.max(0, start - LONGEST_MARGIN), start);
    const lead = before.slice(before.lastIndexOf("\n") + 1);
    const after = text.slice(start + length, runs[at + 1]?.index);
    return { length, start, after, margin: MARGIN.test(lead) ? lead : undefined };
  });
}

/** The language that a fence names, and how far after the fence its code begins. */
function openingOf({ after, margin }: Fence): { language: string; offset: number }[] {
  const offset = after.indexOf("\n") + 1;
  if (!offset) return [];
  const [, language = "", remarks] = INFO.exec(after.slice(0, offset).trim()) ?? [];
  // In the middle of a line, words after the language are a sentence about fences.
  if (remarks && (margin === undefined || !language)) return [];
  // AutoGen also takes a language that stands alone on a later line.
  const [lines, below] = (!language && /^\s*(\S+)\n/.exec(after)) || [];
  return [...(lines && below ? [{ language: below, offset: lines.length }] : []), { language, offset }];
}

/** Backticks in the middle of a line that run into other text, as in `split("```")`, belong to the code. */
function canClose({ after, margin }: Fence): boolean {
  return margin !== undefined || /^[.,。]?(\s|$)/.test(after);
}

/** Takes off the margin that the code shares with its fence, as in an item of a list. */
function withoutMargin(code: string, margin = ""): string {
  const lines = code.split(/\r?\n/);
  const mark = margin.includes(">") ? /[^ \t>]|$/ : /[^ \t]|$/;
  const width = lines.reduce(
    (least, line) => (line.search(mark) < line.length ? Math.min(least, line.search(mark)) : least),
    margin.length,
  );
  return lines.map((line) => line.slice(width)).join("\n");
}

/** The closed blocks in these languages, whatever their case. It takes time in step with the text. */
export function codeBlocksIn(text: string, languages: string[]): CodeBlock[] {
  const wanted = new Set(languages.map((language) => language.toLowerCase()));
  const fences = fencesIn(text);
  const longestCloserAfter: number[] = [];
  fences.reduceRight((longest, fence, at) => {
    longestCloserAfter[at] = longest;
    return canClose(fence) ? Math.max(longest, fence.length) : longest;
  }, 0);

  const blocks: CodeBlock[] = [];
  let open: { language: string; from: number; margin: string | undefined; closes(fence: Fence): boolean } | undefined;
  for (const [at, fence] of fences.entries()) {
    if (open) {
      if (!open.closes(fence)) continue;
      blocks.push({ code: withoutMargin(text.slice(open.from, fence.start), open.margin), language: open.language });
      open = undefined;
      continue;
    }
    const opening = openingOf(fence).find(({ language }) => wanted.has(language.toLowerCase()));
    if (!opening) continue;
    // A block that nothing closes properly ends at the best fence there is.
    const needed = Math.min(fence.length, longestCloserAfter[at] ?? 0);
    open = {
      language: opening.language,
      from: fence.start + fence.length + opening.offset,
      margin: fence.margin,
      closes: (closer) => needed < SHORTEST_FENCE || (closer.length >= needed && canClose(closer)),
    };
  }
  return blocks;
}
