// Cuts a document into passages that each say one thing, and that are short enough for the model to read whole.
import type { Document } from "@/lib/documents/document";
import { splitIntoParts } from "@/lib/tools/web/parts";

export interface PassageText {
  content: string;
  page: number | null;
}

/** About 200 of the model's 256 tokens, in English. */
export const PASSAGE_CHARACTERS = 800;
const LABEL_CHARACTERS = 150;
const HEADING = /^(#{1,6}) +(.+)$/;
const RULE = /^[\s|:-]+$/;
const LIST_ITEM = /^([-*•]|\d+[.)])\s/;
const ENDS_SENTENCE = /[.!?。！？]["'”’)\]*_]*$/;
const AFTER_SENTENCE = /(?<=[.!?]["”)]?\s)(?=\S)|(?<=[。！？])/;
const AFTER_LINE = /(?<=\n)/;

const isRow = (line: string): boolean => line.trimEnd().endsWith("|");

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

/** Pieces that end after a sentence or else a line. Each starts with the last of the one before, if that is short. */
function cut(text: string): string[] {
  if (text.length <= PASSAGE_CHARACTERS) return [text];
  const units = text
    .split(AFTER_SENTENCE)
    .flatMap((sentence) => (sentence.length > PASSAGE_CHARACTERS ? sentence.split(AFTER_LINE) : sentence))
    .flatMap((unit) => splitIntoParts(unit, PASSAGE_CHARACTERS));
  const pieces: string[] = [];
  let [piece, last] = ["", ""];
  for (const unit of units) {
    if (piece.length + unit.length > PASSAGE_CHARACTERS) {
      pieces.push(piece);
      piece = last.length <= LABEL_CHARACTERS && last.length + unit.length <= PASSAGE_CHARACTERS ? last : "";
    }
    piece += unit;
    last = unit;
  }
  return [...pieces, piece].map((part) => part.trim()).filter(Boolean);
}

function cellsOf(row: string): string[] {
  const cells = row
    .trim()
    .replace(/^\||\|$/g, "")
    .split(/(?<!\\)\|/);
  return cells.map((cell) => cell.replaceAll("\\|", "|").trim());
}

/** Each row of a table, with the name of its column before each cell, so that it can be read alone. */
function rowsOf(block: string): string[] | undefined {
  const lines = block.split("\n");
  if (lines.length < 2 || !lines.every(isRow)) return undefined;
  const [header = [], ...rows] = lines.filter((line) => !RULE.test(line)).map(cellsOf);
  if (!rows.length) return [header.join(" | ")];
  // Without a rule below it, the first row may be no header, so it is shown above the row and labels nothing.
  if (!RULE.test(lines[1] ?? "")) return rows.map((cells) => `${header.join(" | ")}\n${cells.join(" | ")}`);
  const labelled = (cell: string, index: number): string =>
    cell && header[index] ? `${header[index]}: ${cell}` : cell;
  return rows.map((cells) => cells.map(labelled).filter(Boolean).join("; "));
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
  // A heading with only deeper ones below it lives on in theirs.
  return sections.filter(
    ({ headings, blocks }, index) => blocks.length || (sections[index + 1]?.headings.length ?? 0) <= headings.length,
  );
}

function passagesOf({ headings, blocks }: Section): string[] {
  const label = [...new Set(headings.filter(Boolean))].join(" › ");
  const texts: string[] = [];
  let isOpen = false;
  for (const block of blocks) {
    const [rows, open] = [rowsOf(block), texts.at(-1) ?? ""];
    if (!rows && isOpen && leadsInto(open, block)) texts[texts.length - 1] = `${open}\n${block}`;
    else for (const text of rows ?? [block]) texts.push(text);
    isOpen = !rows;
  }
  return texts.length ? texts.flatMap(cut).map((text) => `${label}\n${text}`.trim()) : [label];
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
