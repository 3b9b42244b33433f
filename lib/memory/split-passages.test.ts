import fc from "fast-check";
import { expect, test } from "vitest";
import { PASSAGE_CHARACTERS } from "./passage-text";
import { splitPassages } from "./split-passages";

const split = (text, format = "markdown") => splitPassages({ format, pages: [text] }).map(({ content }) => content);

test("each paragraph is a passage, below its headings", () => {
  const text = "# Travel\n\n## Japan\nTokyo has trains.\n\nKyoto has temples.\n\n## Nothing yet\n\n# Food\n\nRice.";
  expect(split(text)).toEqual([
    "Travel › Japan\nTokyo has trains.",
    "Travel › Japan\nKyoto has temples.",
    "Travel › Nothing yet",
    "Food\nRice.",
  ]);
});

test("a lead-in keeps its list, and a question its answer", () => {
  expect(split("Bring:\n\n- a coat.\n\n- a map.\n\nIs it far?\n\nNo.")).toEqual([
    "Bring:\n- a coat.\n- a map.",
    "Is it far?\nNo.",
  ]);
});

test("a comment in code is no heading", () => {
  expect(split("```sh\n# install\n\nnpm ci\n```")).toEqual(["```sh\n# install\n\nnpm ci\n```"]);
});

test("each row of a table names its columns", () => {
  expect(split("| item | note |\n| --- | --- |\n| Tea | a\\|b |\n| Milk |  |", "csv")).toEqual([
    "item: Tea; note: a|b",
    "item: Milk",
  ]);
});

test("a table that marks no header labels nothing", () => {
  expect(split("Weight | 5 kg |\nColour | red |", "docx")).toEqual(["Weight | 5 kg\nColour | red"]);
});

test("a PDF's passages know their page", () => {
  expect(splitPassages({ format: "pdf", pages: ["One", "", "Three."] })).toEqual([
    { content: "One", page: 1 },
    { content: "Three.", page: 3 },
  ]);
});

test("no word is lost, and no passage is too long for the model", () => {
  const gap = fc.constantFrom(" ", " ", " ", " ", ". ", "\n", "\n\n", ".\n\n", "? ", "\n- ");
  const property = fc.property(fc.array(gap, { minLength: 1, maxLength: 600, size: "max" }), (gaps) => {
    const passages = split(gaps.map((after, index) => `word${index}${after}`).join(""), "text");
    expect(new Set(passages.join(" ").match(/word\d+/g)).size).toBe(gaps.length);
    expect(Math.max(...passages.map(({ length }) => length))).toBeLessThanOrEqual(PASSAGE_CHARACTERS);
  });
  fc.assert(property, { seed: 8, numRuns: 50 });
});

const row = (cells) => `| ${cells.join(" | ")} |\n`;
const tableOf = (header, rows) => row(header) + row(header.map(() => "---")) + rows.map(row).join("");

test("a survey's long questions are written once, and its rows name them by number", () => {
  const questions = Array.from({ length: 120 }, (_, at) => `${"How much do you agree? ".repeat(5)}Item ${at}`);
  const answers = Array.from({ length: 500 }, (_, at) => [`P${at}`, ...questions.map(() => "4")]);
  const text = tableOf(["person", ...questions], answers);
  const passages = split(text, "csv");
  expect(passages.join("").length).toBeLessThan(text.length * 2.5);
  expect(passages).toContain(`#121 is the column: ${questions[119]}`);
  expect(passages.at(-1)).toMatch(/^person: P499; .*#121: 4$/);
});

test("very many short rows share passages", () => {
  const rows = Array.from({ length: 50_002 }, (_, at) => [at]);
  const passages = split(tableOf(["n"], rows), "csv");
  expect([passages.length, passages[1]]).toEqual([25_001, "n: 2\nn: 3"]);
});

test("whatever is repeated above many short texts, the passages stay in step with the document", () => {
  const long = (letter) => `${letter} `.repeat(74);
  const headings = [..."abcde"].map((letter, at) => `${"#".repeat(at + 1)} ${long(letter)}\n`).join("");
  const header = row([long("f"), long("g")]);
  const above = fc.subarray([headings, `Table: ${long("t")}\n\n`, header, "| --- | --- |\n"]);
  const repeated = fc.constantFrom("1|2|\n", "a.\n\n", "###### h\nx\n", "###### h\n");
  const property = fc.property(above, repeated, (parts, piece) => {
    const text = parts.join("") + piece.repeat(6000);
    expect(split(text).join("").length).toBeLessThan(text.length * 6 + 1_000_000);
  });
  fc.assert(property, { seed: 17, numRuns: 10 });
});
