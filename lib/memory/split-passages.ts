// Cuts a document into passages that each say one thing, and that are short enough for the model to read whole.
import type { Document } from "@/lib/documents/document";
import { TITLE_MARK } from "@/lib/documents/tables/table";
import { cut, ENDS_SENTENCE, LABEL_CHARACTERS, type LabelledText, PASSAGE_CHARACTERS } from "./passage-text";
import { isRow, isTable, rowPassages } from "./table-passages";

export interface PassageText {
  content: string;
  page: number | null;
}

/** Headings, titles and columns' names are repeated, and may take this many times the document, and a little more. */
const LABEL_GROWTH = 4;
const SPARE_CHARACTERS = 1_000_000;
/** Beyond this, short passages are joined, because each costs rows in three tables and a call of the model. */
const MANY_PASSAGES = 50_000;
const HEADING = /^(#{1,6}) +(\S.*)$/s;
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

function passagesOf({ headings, blocks }: Section, growth: number): LabelledText[] {
  const path = [...new Set(headings.filter(Boolean))].join(" › ");
  const texts: LabelledText[] = [];
  let [isOpen, lastTitle] = [false, ""];
  for (const [at, block] of blocks.entries()) {
    const [open, above] = [texts.at(-1)?.text ?? "", blocks[at - 1] ?? ""];
    if (isTable(block)) {
      lastTitle = isOpen ? titleOf(above, !lastTitle && isTable(blocks[at - 2] ?? "")) : "";
      // A title that each row holds whole needs no passage of its own.
      if (lastTitle && open === above && lastTitle.length <= LABEL_CHARACTERS) texts.pop();
      for (const row of rowPassages(block, lastTitle, growth)) texts.push(row);
    } else if (isOpen && !block.startsWith(TITLE_MARK) && leadsInto(open, block))
      texts[texts.length - 1] = { label: "", text: `${open}\n${block}` };
    else texts.push({ label: "", text: block });
    isOpen = !isTable(block);
  }
  const own = headings.at(-1) ?? "";
  if (!texts.length)
    return [path.endsWith(own) ? { label: path.slice(0, -own.length), text: own } : { label: path, text: "" }];
  const top = path && `${path}\n`;
  return texts.flatMap(({ label, text }) =>
    cut(text, PASSAGE_CHARACTERS - label.length).map((piece) => ({ label: top + label, text: piece })),
  );
}

/** Joins up to `count` neighbours that have the same label, as far as they fit one passage. */
function joined(texts: LabelledText[], count: number): LabelledText[] {
  const groups: (LabelledText & { size: number })[] = [];
  for (const { label, text } of texts) {
    const open = groups.at(-1);
    if (open && open.size < count && open.label === label && open.text.length + text.length < PASSAGE_CHARACTERS) {
      open.text += `\n${text}`;
      open.size++;
    } else groups.push({ label, text, size: 1 });
  }
  return groups;
}

function labelLength(pages: LabelledText[][]): number {
  return pages.reduce((sum, texts) => texts.reduce((more, { label }) => more + label.length, sum), 0);
}

/** Keeps the end of each label, which is the nearest heading, if all of them would take more than `budget`. */
function withinBudget(pages: LabelledText[][], budget: number): LabelledText[][] {
  const share = budget / labelLength(pages);
  if (share >= 1) return pages;
  const endOf = (label: string): string => label.slice(label.length * (1 - share)).replace(/^[\udc00-\udfff]/, "");
  return pages.map((texts) => texts.map(({ label, text }) => ({ label: endOf(label), text })));
}

/**
 * A passage is a paragraph, a list or a table's row, below its headings. None crosses a page. Their number and their
 * length stay in step with the document's.
 */
export function splitPassages({ format, pages }: Pick<Document, "format" | "pages">): PassageText[] {
  const length = pages.reduce((sum, text) => sum + text.length, 1);
  const budget = length * LABEL_GROWTH + SPARE_CHARACTERS;
  const found = pages.map((text) =>
    sectionsOf(text, format !== "pdf" && format !== "text").flatMap((section) => passagesOf(section, budget / length)),
  );
  const total = found.reduce((sum, texts) => sum + texts.length, 0);
  const count = Math.ceil(Math.max(total / MANY_PASSAGES, labelLength(found) / budget));
  const grouped = found.map((texts) => joined(texts, count));
  return withinBudget(grouped, budget).flatMap((texts, index) =>
    texts
      .map(({ label, text }) => (label + text).trim())
      .filter((content) => /[\p{L}\p{N}]/u.test(content))
      .map((content) => ({ content, page: format === "pdf" ? index + 1 : null })),
  );
}
