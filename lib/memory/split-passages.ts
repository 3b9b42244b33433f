// Cuts a document into passages that each say one thing, and that are short enough for the model to read whole.
import type { Document } from "@/lib/documents/document";
import { TITLE_MARK } from "@/lib/documents/tables/table";
import { cut, ENDS_SENTENCE, LABEL_CHARACTERS, PASSAGE_CHARACTERS } from "./passage-text";
import { isRow, isTable, rowPassages } from "./table-passages";

export interface PassageText {
  content: string;
  page: number | null;
}

const HEADING = /^(#{1,6}) +(.+)$/;
const LIST_ITEM = /^([-*•]|\d+[.)])\s/;

/** Fenced code, a heading, the rows of a table, or the lines up to a blank one or to any of those. */
function blocksOf(text: string, isMarkdown: boolean): string[] {
  const blocks: string[][] = [];
  let [previous, isFenced] = ["blank", false];
  for (const line of text.split("\n")) {
    const isFence = isMarkdown && line.startsWith("```");
    let type = line.trim() ? "text" : "blank";
    if (isFence || isFenced) type = "code";
    else if (isMarkdown && HEADING.test(line)) type = "heading";
    else if (isRow(line)) type = "row";
    if (type === previous && type !== "heading") blocks.at(-1)?.push(line);
    else blocks.push([line]);
    if (isFence) isFenced = !isFenced;
    previous = type;
  }
  return blocks.map((lines) => lines.join("\n").trim()).filter(Boolean);
}

/** A title, a lead-in or an item of a list means little without what follows it. */
function leadsInto(open: string, block: string): boolean {
  const continuesList = LIST_ITEM.test(block) && LIST_ITEM.test(open.slice(open.lastIndexOf("\n") + 1));
  const isQuestion = open.endsWith("?");
  const fits = open.length + block.length < PASSAGE_CHARACTERS || open.length <= LABEL_CHARACTERS;
  return fits && (continuesList || isQuestion || !ENDS_SENTENCE.test(open));
}

interface Section {
  /** The headings above it, outermost first. */
  headings: string[];
  blocks: string[];
}

function sectionsOf(text: string, isMarkdown: boolean): Section[] {
  let section: Section = { headings: [], blocks: [] };
  const sections = [section];
  for (const block of blocksOf(text, isMarkdown)) {
    const [, marks, title] = (isMarkdown && HEADING.exec(block)) || [];
    if (!marks || !title || title.length > LABEL_CHARACTERS) {
      section.blocks.push(block);
      continue;
    }
    const above = Array.from({ length: marks.length - 1 }, (_, level) => section.headings[level] ?? "");
    section = { headings: [...above, title.trim()], blocks: [] };
    sections.push(section);
  }
  // A heading with only deeper ones below it appears only in the headings of their passages.
  return sections.filter(
    ({ headings, blocks }, index) => blocks.length || (sections[index + 1]?.headings.length ?? 0) <= headings.length,
  );
}

/**
 * The block above a table, if it names the table. Between two tables it may as well belong to the upper one, unless
 * that has its own title above it.
 */
function titleOf(above: string, mayBelongToUpper: boolean): string {
  if (above.startsWith(TITLE_MARK) && !above.includes("\n")) return above.slice(TITLE_MARK.length);
  const isTitle = above.length <= LABEL_CHARACTERS && !ENDS_SENTENCE.test(above) && !LIST_ITEM.test(above);
  return isTitle && !mayBelongToUpper ? above : "";
}

function passagesOf({ headings, blocks }: Section): string[] {
  const label = [...new Set(headings.filter(Boolean))].join(" › ");
  const texts: string[] = [];
  let [isOpen, lastTitle] = [false, ""];
  for (const [at, block] of blocks.entries()) {
    const [open, above] = [texts.at(-1) ?? "", blocks[at - 1] ?? ""];
    if (isTable(block)) {
      lastTitle = isOpen ? titleOf(above, !lastTitle && isTable(blocks[at - 2] ?? "")) : "";
      // A title that each row holds whole needs no passage of its own.
      if (lastTitle && open === above && lastTitle.length <= LABEL_CHARACTERS) texts.pop();
      for (const text of rowPassages(block, lastTitle)) texts.push(text);
    } else if (isOpen && !block.startsWith(TITLE_MARK) && leadsInto(open, block))
      texts[texts.length - 1] = `${open}\n${block}`;
    else texts.push(block);
    isOpen = !isTable(block);
  }
  return texts.length ? texts.flatMap((text) => cut(text)).map((text) => `${label}\n${text}`.trim()) : [label];
}

/** A passage is a paragraph, a list or a table's row, below its headings. None crosses a page. */
export function splitPassages({ format, pages }: Pick<Document, "format" | "pages">): PassageText[] {
  return pages.flatMap((text, index) =>
    sectionsOf(text, format !== "pdf" && format !== "text")
      .flatMap(passagesOf)
      .filter((content) => /[\p{L}\p{N}]/u.test(content))
      .map((content) => ({ content, page: format === "pdf" ? index + 1 : null })),
  );
}
