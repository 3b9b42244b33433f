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
