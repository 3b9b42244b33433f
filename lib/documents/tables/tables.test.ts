// From a file's table to the passages that an agent cites.
import { describe, expect, test } from "vitest";
import { splitPassages } from "@/lib/memory/split-passages";
import { readCsv } from "../csv/read-csv";
import { readMarkup } from "../html";

const passagesOf = ({ pages }) => splitPassages({ format: "html", pages }).map(({ content }) => content);
/** Cells are parted by commas. A leading ! makes a header, and >2 or v2 at the end merges across or down. */
function table(...rows) {
  const cell = (text) => {
    const [, mark, words, across = 1, down = 1] = /^(!?)(.*?)(?:>(\d+))?(?: v(\d+))?$/s.exec(text);
    return `<${mark ? "th" : "td"} colspan=${across} rowspan=${down}>${words}</${mark ? "th" : "td"}>`;
  };
  return `<table>${rows.map((row) => `<tr>${row.split(",").map(cell).join("")}</tr>`).join("\n")}</table>`;
}

describe("HTML", () => {
  test.each([
    [
      "merged cells",
      table("!Region,!City,!Rate", "North v2,Umea,40 v2", "Kiruna", "All>2,9"),
      [
        "Region: North; City: Umea; Rate: 40",
        "Region: North; City: Kiruna; Rate: 40",
        "Region: All; City: All; Rate: 9",
      ],
    ],
    [
      "two tables",
      table("!City,!Hotel", "Paris,180") + table("!City,!Meal", "Bonn,40"),
      ["City: Paris; Hotel: 180", "City: Bonn; Meal: 40"],
    ],
    [
      "a header of two rows",
      table("!City v2,!2024>2", "!Q1,!Q2", "Oslo,1,2"),
      ["City: Oslo; 2024 › Q1: 1; 2024 › Q2: 2"],
    ],
    [
      "such a header unmarked",
      table("City v2,Hotel>2", "Low,High", "Oslo,1,2"),
      ["City: Oslo; Hotel › Low: 1; Hotel › High: 2"],
    ],
    ["an empty corner and empty cells", table(",!Low,!High", "!Oslo,,2"), ["Oslo; High: 2"]],
    [
      "a caption",
      "<table><caption>Per night.</caption><tr><th>City<th>Max<tr><td><p>Oslo<td>9</table>",
      ["Per night.\nCity: Oslo; Max: 9"],
    ],
    [
      "a title above it",
      `<p>Hotels</p>${table("!A,!B", "a,1")}<p>Meals</p>${table("!A,!B", "a,2")}`,
      ["Hotels\nA: a; B: 1", "Meals\nA: a; B: 2"],
    ],
    [
      "a title below it",
      `${table("!A,!B", "a,1")}<p>Hotels</p>${table("!A,!B", "a,2")}`,
      ["A: a; B: 1", "Hotels", "A: a; B: 2"],
    ],
    [
      "titles and remarks across it",
      table("!Limits>2", "!City,!Max", "North>2", "Oslo,1", "South>2", "Rome,2", "Tax is extra.>2"),
      ["Limits › North\nCity: Oslo; Max: 1", "Limits › South\nCity: Rome; Max: 2", "Tax is extra."],
    ],
    [
      "a second header and totals",
      table("!City,!Hotel", "Oslo,1", "!City,!Meal", "Rome,2", "!Total,!3"),
      ["City: Oslo; Hotel: 1", "City: Rome; Meal: 2", "City: Total; Meal: 3"],
    ],
    ["headers at the side", table("!Colour,red", "!Size,large"), ["Colour | red", "Size | large"]],
    ["no header", table("Paris,180", "Bonn,40"), ["Paris | 180", "Bonn | 40"]],
    ["a first row that may be a header", table("City,Max", "Bonn,40"), ["City | Max\nBonn | 40"]],
    [
      "a table in a cell",
      `<table><tr><th>City<th>Rooms<th>Tax<tr><td>Oslo<td>${table("!Room,!Rate", "Twin,9")}<td>5</table>`,
      ["City: Oslo; Rooms: (Room: Twin, Rate: 9); Tax: 5"],
    ],
    [
      "a page laid out by a table",
      `<table><tr><td>Menu.<td><h1>Rates</h1>${table("!A,!B", "a,1")}</table>`,
      ["Menu.", "Rates\nA: a; B: 1"],
    ],
    [
      "what would run into a figure",
      table(
        "!A,!B,!C,!D",
        '<span style="display:none">007</span>7<sup>1</sup> ,10<br>20 ,<s>9</s>8 ,<img alt="yes"> a|b',
      ),
      ["A: 7^1; B: 10 / 20; C: ~~9~~8; D: yes a|b"],
    ],
    [
      "a span that ends with its group",
      "<table><thead><tr><td rowspan=9>A<td>B</thead><tr><td rowspan=0>a<td>1<tr><td>2</table>",
      ["A: a; B: 1", "A: a; B: 2"],
    ],
    ["spans of a million", table("!A>1000000,!B", "a>1000000 v1000000,1", "2"), ["A: a; B: 1", "A: a; B: 2"]],
  ])("%s", (_, html, passages) => expect(passagesOf(readMarkup(html))).toEqual(passages));

  test("each piece of a long row says whose it is, and which column", () => {
    const passages = passagesOf(
      readMarkup(table("!City,!Land,!Notes,!Max", `Oslo,Norway,${"It is cold. ".repeat(200)},9`)),
    );
    expect(passages.length).toBeGreaterThan(3);
    for (const passage of passages) expect(passage).toMatch(/^City: Oslo; Land: Norway; (Notes|Max): /);
    expect(passages.at(-1)).toMatch(/Max: 9$/);
  });

  test.each([
    ["a long cell down many rows", table("!A,!B", `${"long ".repeat(4000)} v9999,1`, ...Array(3000).fill("2"))],
    ["many cells down many rows", table(Array(3000).fill("a v9999").join(), ...Array(3000).fill("2"))],
    [
      "a long header above many sections",
      table(`!${"long ".repeat(4000)},!B`, ...Array(2000).fill(["Part>2", "a,1"]).flat()),
    ],
  ])("%s is not multiplied, and the user is told", (_, html) => {
    const document = readMarkup(html);
    expect(passagesOf(document).join("").length).toBeLessThan(html.length * 2);
    expect(document.notes).toEqual([expect.stringContaining("too many merged cells")]);
  });

  test("tables nested a thousand deep keep their text", () => {
    const html = `${"<table><tr><th>a<td>".repeat(1000)}core`;
    const [text] = readMarkup(html).pages;
    expect(text).toContain("core");
    expect(text.length).toBeLessThan(html.length);
  });
});

describe("CSV", () => {
  const read = (text) => readCsv(Buffer.from(text), "a.csv");

  test.each([
    ["City,Hotel\nOslo,1\n\nTown,Meal\nRome,2", ["City: Oslo; Hotel: 1", "Town: Rome; Meal: 2"], /Line 4 was taken/],
    ["City,Hotel\nOslo,1\nCity,Meal\nRome,2", ["City: Oslo; Hotel: 1", "City: Rome; Meal: 2"], /Line 3 was taken/],
    [
      "Hotels,,\nCity,Max,\nOslo,1,\n,,\nMeals,,\nTown,Low,High\nRome,2,3",
      ["Hotels\nCity: Oslo; Max: 1", "Meals\nTown: Rome; Low: 2; High: 3"],
      /Line 6/,
    ],
    [
      "A,B\na,1\n\nC,D,E,F,G\nc,1,2,3,4\nd,5,6,7,8",
      ["A: a; B: 1", "C: c; D: 1; E: 2; F: 3; G: 4", "C: d; D: 5; E: 6; F: 7; G: 8"],
      /Line 4/,
    ],
    ["A,B,C\na,1,2\n\nD,2023,2024\nd,3,4", ["A: a; B: 1; C: 2", "D: d; 2023: 3; 2024: 4"], /Line 4/],
    [
      "Name,Role\nAnn,Cook\n\nOffice,City\nMain,Oslo",
      ["Name: Ann; Role: Cook", "Office | City\nMain | Oslo"],
      /Line 4 may begin/,
    ],
    [
      "City,Max\n\nOslo,1\n\nRome,n/a\nBonn,2000\n,\nGent,4\n",
      ["City: Oslo; Max: 1", "City: Rome; Max: n/a", "City: Bonn; Max: 2000", "City: Gent; Max: 4"],
      /^$/,
    ],
    [
      "Name,Role\n\nAnn,Cook\n\nBob,Guard\n\nCy,Maid",
      ["Name: Ann; Role: Cook", "Name: Bob; Role: Guard", "Name: Cy; Role: Maid"],
      /^$/,
    ],
    [
      'City,Note\nOslo,"a\n\nb"\nRome,c\nBonn,d',
      ["City: Oslo; Note: a b", "City: Rome; Note: c", "City: Bonn; Note: d"],
      /^$/,
    ],
    [
      "City,Max\nOslo,1\n\nSouth\nRome,2\n\nTax is extra.",
      ["City: Oslo; Max: 1", "South\nCity: Rome; Max: 2", "Tax is extra."],
      /^$/,
    ],
    [
      "Rates,,,,\n,2023,,2024,\nCity,Q1,Q2,Q1,Q2\nOslo,1,2,3,4\nRome,1,2,3,",
      [
        "Rates\nCity: Oslo; 2023 › Q1: 1; 2023 › Q2: 2; 2024 › Q1: 3; 2024 › Q2: 4",
        "Rates\nCity: Rome; 2023 › Q1: 1; 2023 › Q2: 2; 2024 › Q1: 3",
      ],
      /^$/,
    ],
    ["A,B,C\na,1\nb,1,2,3\nc,1,2", ["A: a; B: 1", "A: b; B: 1; C: 2; 3", "A: c; B: 1; C: 2"], /Line 3 has more cells/],
    ["Paris,180\nBonn,40", ["Paris | 180", "Bonn | 40"], /not taken as a header/],
    ["City,2024-01-01,2024-01-02\nOslo,1,2", ["City: Oslo; 2024-01-01: 1; 2024-01-02: 2"], /^$/],
    ["Name\nAnn\n\nBob\nCy", ["Name: Ann", "Name: Bob", "Name: Cy"], /^$/],
  ])("%j", async (text, passages, note) => {
    const document = await read(text);
    expect(passagesOf(document)).toEqual(passages);
    expect(document.notes.join(" ")).toMatch(note);
  });
});
