import { expect, test } from "vitest";
import { splitIntoParts } from "@/lib/documents/split-text";
import { withTableHeaders } from "@/lib/documents/tables/continued";
import { toMarkdown } from "./to-markdown";

const PROSE = `<p>${"The tide turns twice a day in the harbour. ".repeat(30)}</p>`;
const read = (content) =>
  toMarkdown(
    `<html><body><nav><table><tr><th>Home</th><th>Shop</th></tr></table></nav><article>${content}</article></body></html>`,
    "https://example.com/",
    new AbortController().signal,
  );

test("an article's table keeps its merged cells, and has its header in every part", async () => {
  const rows = Array.from({ length: 150 }, (_, day) => `<tr><td class="date">Day ${day}</td><td>${day}</td></tr>`);
  const text = await read(`${PROSE}<table><caption>Depths</caption><tr><th>Port</th><th>Day</th><th>Metres</th></tr>
    <tr><td rowspan="151">Brest</td><td>Eve</td><td>4<sup>a</sup></td></tr>${rows.join("")}</table><p>Mind the rocks.</p>`);
  expect(text).not.toMatch(/```|Shop/);
  expect(text).toContain("\n\nTable: Depths\n\n| Port | Day | Metres |\n| --- | --- | --- |\n| Brest | Eve | 4^a |\n");
  expect(text).toContain("| Brest | Day 149 | 149 |\n\nMind the rocks.");
  const parts = withTableHeaders(splitIntoParts(text, 1000)).filter((part) => part.includes("| Brest"));
  expect(parts.length).toBeGreaterThan(3);
  for (const part of parts) expect(part.match(/\| Port \|/g)).toHaveLength(1);
});

test("tables side by side, in a list and in a page laid out by a table stay apart", async () => {
  const table = (name) => `<table><tr><th>城市</th><th>${name}</th></tr><tr><td>東京</td><td>1</td></tr></table>`;
  const text = await read(
    `<table><tr><td>${PROSE}${table("Hotel")}${table("Meal")}<ul><li>Also ${table("Taxi")}</li></ul></td></tr></table>`,
  );
  expect(text).not.toMatch(/`|table[\da-f]{8}/);
  for (const name of ["Hotel", "Meal", "Taxi"])
    expect(text).toContain(`| 城市 | ${name} |\n| --- | --- |\n| 東京 | 1 |`);
});
