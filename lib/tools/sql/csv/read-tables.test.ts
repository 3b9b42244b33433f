import fc from "fast-check";
import { expect, test } from "vitest";
import { readTables } from "./read-tables";

async function read(content) {
  const { tables, notes } = await readTables(Buffer.from(content), "sales.csv");
  expect(tables).toHaveLength(1);
  const [{ columns }] = tables;
  return { notes, table: Object.fromEntries(columns.map(({ name, values }) => [name, values])) };
}

const PLAIN = "city,total\nKöln,1200.5\nOslo,-3\n";

test.each([
  ["a byte-order mark and CRLF", `\uFEFF${PLAIN.replaceAll("\n", "\r\n")}`],
  ["UTF-16 and tabs", Buffer.from(`\uFEFF${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
  ["semicolons and decimal commas", "city;total\nKöln;1.200,50\nOslo;-3\n"],
  ["a declared delimiter", "sep=|\ncity|total\nKöln|1200.5\nOslo|-3"],
  ["padding, empty rows and an empty column", 'city , total,\n\n Köln , "1,200.50",\n,,\nOslo,(3),\n'],
  ["a code fence", `\`\`\`csv\n${PLAIN}\`\`\`\n`],
])("a file with %s reads the same", async (_form, content) => {
  expect(await read(content)).toEqual({ table: { city: ["Köln", "Oslo"], total: [1200.5, -3] }, notes: [] });
});

test.each([
  [Buffer.from(PLAIN, "latin1"), "windows-1252"],
  [`Sales in 2025\n\n${PLAIN}`, "Line 3 was taken as the header"],
  [`${PLAIN}Total,1197.5\n`, "Line 4 holds totals"],
  [PLAIN.replace("Oslo", "city,total\nOslo"), "repeat the header"],
  [PLAIN.replace("1200.5", "€1200.5"), "is in €"],
])("what had to be assumed is said (%#)", async (content, note) => {
  expect(await read(content)).toEqual({
    table: { city: ["Köln", "Oslo"], total: [1200.5, -3] },
    notes: [expect.stringContaining(note)],
  });
});

test.each([
  [["01067", "29001"], ["01067", "29001"], undefined],
  [["9007199254740993", "1"], ["9007199254740993", "1"], undefined],
  [["NA", "SE"], ["NA", "SE"], undefined],
  [["n/a", "2"], [null, 2], undefined],
  [["#DIV/0!", "2"], [null, 2], "#DIV/0!"],
  [["1,234", "5"], [1234, 5], "“1,234”, which was read as 1234"],
  [["$1", "€2"], ["$1", "€2"], "mixes $ and €"],
  [["1", "2", "about 3"], ["1", "2", "about 3"], "“about 3”"],
  [["31/01/2025", "01/02/2025 1:05 PM"], ["2025-01-31", "2025-02-01 13:05:00"], undefined],
  [["Jan 5, 2025", "12/31/2025"], ["2025-01-05", "2025-12-31"], undefined],
  [["01/02/2025", "03/04/2025"], ["01/02/2025", "03/04/2025"], "either the day or the month"],
])("the cells %j become %j", async (cells, values, note) => {
  const { table, notes } = await read(`id;value\n${cells.map((cell, index) => `${index};${cell}`).join("\n")}`);
  expect(table.value).toEqual(values);
  expect(notes).toEqual(note ? [expect.stringContaining(note)] : []);
});

test("columns get distinct names", async () => {
  expect(Object.keys((await read("a,A,\n1,2,3")).table)).toEqual(["a", "A_2", "column_3"]);
});

test.each([
  ["", "is empty"],
  ["a,b\n1,2\n3,4,5\n", "Line 3 of sales.csv has 3 cells"],
  ['a,b\n1,2\n"3,4\n', "after line 2 that is never closed"],
])("%j is refused with its cause", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("quoted text comes back as it was, whatever delimiters it holds", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a é,;|"\t\n') }).map((text) => `x${text}x`);
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 1 }),
    fc.constantFrom(...",;\t|"),
    async (cells, mark) => {
      const rows = cells.map((text, index) => `${index}${mark}"${text.replaceAll('"', '""')}"`);
      expect((await read([`id${mark}text`, ...rows].join("\n"))).table.text).toEqual(cells);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 100 });
});

test("titles name no rows, and a later table may be wider or have the same header", async () => {
  const sheet =
    "Ports,,\nPort,Berths,\nBrest,4,\nOslo,6,\n,,\nCrew,,\nName,Age,Cabin\nIda,31,2\nJon,45,3\n,,\nGuests,,\nName,Age,Cabin\nKai,9,7\n";
  const { tables, notes } = await readTables(Buffer.from(sheet), "fleet.csv");
  expect(tables.map(({ name, columns }) => [name, columns.length, columns[0].values])).toEqual([
    ["fleet", 2, ["Brest", "Oslo"]],
    ["fleet_2", 3, ["Ida", "Jon"]],
    ["fleet_3", 3, ["Kai"]],
  ]);
  expect(notes[1]).toBe("Line 7 was taken as the header of the table fleet_2, which has the title “Crew”.");
});

test("words after an empty line stay rows, with a note that they may be another table", async () => {
  expect(await read("port,land\nBrest,France\n\nship,flag\nAda,Malta\n")).toEqual({
    table: { port: ["Brest", "ship", "Ada"], land: ["France", "flag", "Malta"] },
    notes: [expect.stringContaining("Line 4 may begin another table")],
  });
});
