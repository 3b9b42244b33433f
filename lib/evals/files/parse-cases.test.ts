import JSZip from "jszip";
import { describe, expect, it } from "vitest";
import type { JsonObject } from "@/lib/base/json";
import { parseCases } from "./parse-cases";
import { readCases } from "./read-cases";

const read = (file: string | Buffer, name = "set.csv", schema: JsonObject = {}) =>
  parseCases(Buffer.from(file), name, schema);
const jsonl = (...records: unknown[]): string => records.map((record) => JSON.stringify(record)).join("\n");
const holds = (text: string | string[]) => ({ type: "holds", text });
const INPUTS = { properties: { customer_id: { type: "string" }, amount: { type: "number" } } };

describe("a table of cases", () => {
  const cases = [
    { task: "Où est,\nma commande?", checks: [holds("café")] },
    { task: "Hi", checks: [holds("18")] },
  ];
  const withMark = (mark: string): string =>
    `Task${mark} Expected \r\n"Où est,\r\nma commande?"${mark}café\r\n${mark}\r\nHi${mark}18\r\n`;

  it.each([
    ["a byte order mark", `\ufeff${withMark(",")}`],
    ["semicolons in Windows-1252", Buffer.from(withMark(";"), "latin1")],
    ["tabs in UTF-16", Buffer.from(`\ufeff${withMark("\t")}`, "utf16le")],
    ["a declared separator", `sep=|\r\n${withMark("|")}`],
    ["a title", `Our tests,\n\n${withMark(",")}`],
  ])("is read with %s", async (_, file) => {
    expect(await read(file)).toMatchObject({ cases, problems: [] });
  });

  it("says how each column was read, and gives each input its type", async () => {
    const header = "id,Question,answer,Expected Agent,expected-tool,Forbidden tool,rubrik,Customer ID,amount";
    const rows = ['1,Hi,ok,billing,"find, note",refund,Polite,007,"12,5"', "2,Ho,ok,,,,,,1.200"];
    const file = await read([header, ...rows].join("\n"), "set.csv", INPUTS);
    expect(file.cases.map(({ inputs }) => inputs)).toEqual([{ customer_id: "007", amount: 12.5 }, { amount: 1200 }]);
    expect(file.cases[0]?.checks).toEqual([
      holds("ok"),
      { type: "agent", name: "billing" },
      { type: "tool", name: "find" },
      { type: "tool", name: "note" },
      { type: "tool", name: "refund", not: true },
    ]);
    expect(file.columns.filter(({ readAs }) => !readAs).map(({ name }) => name)).toEqual(["id", "rubrik"]);
    expect(file.columns[7]).toEqual({ name: "Customer ID", readAs: "The input customer_id" });
    expect(file.notes).toEqual(["The column “rubrik” was ignored; if it means “rubric”, rename it."]);
  });

  it("numbers a bad row as a spreadsheet does, and keeps the others", async () => {
    const text = 'task,expected,amount\n"a\nb",c\n\nd,e,1,f\n,g\nh,#REF!\ni,j,many\nk';
    const { cases, problems, notes } = await read(text, "set.csv", INPUTS);
    expect(cases.map(({ task }) => task)).toEqual(["a\nb", "i", "k"]);
    expect(problems.map(({ message, isLeftOut }) => [message.split(";")[0], isLeftOut])).toEqual([
      ["Row 4: it has 4 cells, and the header has 3", true],
      ["Row 5: the task is empty", true],
      ["Row 6: “expected” holds the error #REF!", true],
      [expect.stringMatching(/^Row 7: the input “amount” cannot be “many”/), false],
    ]);
    expect(notes).toEqual([expect.stringContaining("1 case has no check")]);
  });

  it("says where a stray quote may have swallowed a row", async () => {
    const { notes } = await read('task,expected\na,b\n"open,c\nsay "d" twice,e');
    expect(notes).toEqual([expect.stringContaining("Row 3 has a quote that may have joined several rows")]);
  });

  it("may lack a header if it was pasted, and a lone column keeps its commas", async () => {
    expect((await read("Hi, you\t18\nWhat?\tanswer", "The pasted text")).cases).toEqual([
      { task: "Hi, you", checks: [holds("18")] },
      { task: "What?", checks: [holds("answer")] },
    ]);
    for (const pasted of ["Hi, you\nHo, me", "task\nHi, you\nHo, me"])
      expect((await read(pasted, "The pasted text")).cases.map(({ task }) => task)).toEqual(["Hi, you", "Ho, me"]);
  });

  it.each([
    ["", "set.csv is empty"],
    ["task,expected\n", "has no cases"],
    ["Frage,expected\na,b", "has no column task, input, question or prompt, only “Frage”, “expected”"],
    ['task,expected\na,b\n"c,d', "has a quote after line 2 that is never closed"],
    [Buffer.from("d0cf11e0a1b1", "hex"), "is an old Excel file"],
    ["PK\x03\x04junk", "is damaged"],
    [`{"task":"a"}${"\n{}".repeat(50_000)}`, "has more than 50,000 rows"],
  ])("is refused with its cause (%#)", async (file, cause) => {
    await expect(read(file)).rejects.toThrow(cause);
  });
});

describe("a file of promptfoo", () => {
  it.each([
    ["Paris", { type: "equals", text: "Paris" }],
    ["https://example.com", { type: "equals", text: "https://example.com" }],
    ["not-equals: {{body}}", { type: "equals", text: "Hi", not: true }],
    ["not-icontains:1+1", { type: "matches", pattern: "1\\+1", ignoreCase: true, not: true }],
    ["contains-any:a, b", { type: "matches", pattern: "a|b" }],
    ["starts-with:Yes", { type: "matches", pattern: "^Yes" }],
    ["llm-rubric: Is polite", { type: "rubric", text: "Is polite" }],
    ["latency(1500)", { type: "max_seconds", limit: 1.5 }],
    ["cost:0.01", { type: "max_cost", limit: 0.01 }],
  ])("has the check %s", async (cell, check) => {
    expect((await read(`body,__expected\nHi,"${cell}"`)).cases).toEqual([{ task: "Hi", checks: [check] }]);
  });

  it.each([
    ["javascript:process.exit(1)", "javascript"],
    ["similar(0.8):Hello", "similar"],
    ["is-json", "is-json"],
    ["file://check.py", "equals with a file"],
    ["not-contains:{{ body | upper }}", "not-contains with a template"],
  ])("names the check %s, which we cannot make", async (source, name) => {
    const { cases, problems } = await read(`body,__expected1\nHi,${source}`);
    expect(cases[0]?.checks).toEqual([{ type: "unknown", name, source }]);
    expect(problems).toEqual([{ row: 2, isLeftOut: false, message: expect.stringContaining(`“${name}”`) }]);
  });

  it("is refused if a check's variables would fill the memory", async () => {
    const text = `a,__expected\n${"x".repeat(30_000)},${"{{a}}".repeat(1000)}`;
    await expect(read(text)).rejects.toThrow("Row 2: a check grows too long");
  });

  it("makes the task of the variables that are no inputs", async () => {
    const text =
      'target,body,customer_id,__prefix,__description,__expected\nFrench,Hi,C-1,Do:,Greets,"contains-all:a,b"';
    const { cases, columns } = await read(text, "set.csv", INPUTS);
    expect(cases).toMatchObject([
      { task: "Do:target: French\nbody: Hi", inputs: { customer_id: "C-1" }, checks: [{}, { pattern: "b" }] },
    ]);
    expect(columns[4]).toEqual({ name: "__description", readAs: null });
  });

  it("in YAML gives each test the default's checks", async () => {
    const yaml = `prompts: [x]
defaultTest: {assert: [{type: equals, value: no}]}
tests:
  - {description: One, vars: {body: Hi}, assert: [{type: contains, value: a, transform: output.a}]}
  - vars: {body: file://body.txt}`;
    const { cases, problems, notes } = await read(yaml, "promptfooconfig.yaml");
    expect(cases).toMatchObject([{ task: "Hi", checks: [{ text: "no" }, { name: "contains with a transform" }] }]);
    expect(problems[1]?.message).toContain("Item 2: “body” names another file");
    expect(notes).toEqual([expect.stringContaining("prompts and providers were ignored")]);
    await expect(read("tests: file://tests.csv", "a.yaml")).rejects.toThrow("keeps its tests in another file");
  });
});

describe("records in JSON", () => {
  it("give GSM8K's final number, in both spellings", async () => {
    const text = jsonl(
      ...["18", "1,000", "-2500"].map((end) => ({ question: "Q", answer: `9*2=<<9*2=18>>18\n#### ${end}` })),
    );
    expect((await read(text, "test.jsonl")).cases.map(({ checks }) => checks)).toEqual([
      [holds("18")],
      [holds(["1000", "1,000"])],
      [holds(["-2500", "-2,500"])],
    ]);
  });

  it("give the messages before the last as history, and any one of several ideals", async () => {
    const history = [{ role: "system", content: "Be brief" }];
    const record = { input: [...history, { role: "user", content: [{ type: "text", text: "Q" }] }], ideal: ["a", 0] };
    for (const text of [jsonl(record), JSON.stringify([record], null, 2), jsonl({ cases: [record] })])
      expect((await read(text, "set.json")).cases).toEqual([{ task: "Q", history, checks: [holds(["a", "0"])] }]);
  });

  it("ask for the letter of a choice, which no article can pass for", async () => {
    const [testCase] = (await read(jsonl({ input: "Q", choices: ["x", "y"], target: "A" }), "set.jsonl")).cases;
    expect(testCase?.task).toContain("Q\n\nA) x\nB) y");
    expect(testCase?.checks).toEqual([{ type: "matches", pattern: "ANSWER: *\\W?(A)\\b" }]);
  });

  it("keep a long id's digits, and name each bad line and unknown check", async () => {
    const text =
      '{"task": oops\n{"task": "a", "customer_id": 12345678901234567891}\n\n7\n{"task":"b","checks":[{"type":"bleu"}]}';
    const { cases, problems } = await read(text, "set.jsonl", INPUTS);
    expect(cases).toMatchObject([{ inputs: { customer_id: "12345678901234567891" } }, { checks: [{ name: "bleu" }] }]);
    expect(problems.map(({ row }) => row)).toEqual([1, 4, 5]);
  });
});

it("reads each record by its own names for the task and for what is expected", async () => {
  const records = [
    { task: "a", expected: "1" },
    { question: "b", answer: "2" },
    { task: "c", prompt: "unread", Ideal: "3" },
    { task: "d", expected: "4", answer: "unread" },
  ];
  const { cases, columns, problems } = await read(jsonl(...records), "set.jsonl");
  expect(cases).toEqual([..."abcd"].map((task, at) => ({ task, checks: [holds(String(at + 1))] })));
  expect([problems, columns.filter(({ readAs }) => !readAs)]).toEqual([[], [{ name: "prompt", readAs: null }]]);
});

describe("a workbook", () => {
  const text = (address: string, value: string): string =>
    `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;

  function workbook(...sheets: string[][]): Promise<Buffer> {
    const zip = new JSZip();
    const each = (xml: (number: number) => string): string => sheets.map((_, at) => xml(at + 1)).join("");
    const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet";
    const links = each((n) => `<Relationship Id="r${n}" Type="${type}" Target="worksheets/sheet${n}.xml"/>`);
    const names = each((n) => `<sheet name="Sheet ${n}" sheetId="${n}" r:id="r${n}"/>`);
    const styles = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/styles";
    zip.file("xl/workbook.xml", `<workbook xmlns:r="r"><sheets>${names}</sheets></workbook>`);
    zip.file(
      "xl/_rels/workbook.xml.rels",
      `<Relationships>${links}<Relationship Id="s" Type="${styles}" Target="styles.xml"/></Relationships>`,
    );
    const formats = [0, 14, 9, 164].map((id) => `<xf numFmtId="${id}"/>`).join("");
    const custom = '<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>';
    zip.file("xl/styles.xml", `<styleSheet>${custom}<cellXfs>${formats}</cellXfs></styleSheet>`);
    for (const [at, rows] of sheets.entries()) {
      const data = rows.map((cells) => `<row r="${/\d+/.exec(cells)}">${cells}</row>`).join("");
      zip.file(`xl/worksheets/sheet${at + 1}.xml`, `<worksheet><sheetData>${data}</sheetData></worksheet>`);
    }
    return zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
  }

  it("gives its sheet of cases, with numbers, dates and the results of formulas", async () => {
    const cells = [
      "><f>0.1+0.2</f><v>0.30000000000000004</v>",
      ' s="1"><v>45322</v>',
      ' t="e"><f>1/0</f><v>#DIV/0!</v>',
      "><f>1+1</f><v></v>",
    ];
    const rows = cells.map((cell, at) => `${text(`A${at + 3}`, "Q")}<c r="B${at + 3}"${cell}</c>`);
    const bytes = await workbook([text("A1", "Task")], [text("A1", "task") + text("B1", "expected"), ...rows]);
    const { cases, problems, notes } = await readCases(bytes, "set.xlsx");
    expect(cases.map(({ checks }) => checks)).toEqual([[holds("0.3")], [holds("2024-01-31")]]);
    expect(problems.map(({ message }) => message.split(";")[0])).toEqual([
      "Row 5: “expected” holds the error #DIV/0!",
      "Row 6: “expected” is a formula with no saved result",
    ]);
    expect(notes).toEqual(["Only the sheet “Sheet 2” was read, and not “Sheet 1”."]);
  });

  it("keeps a percentage and leading zeros as they were typed", async () => {
    const cells = ['s="2"><v>0.07</v>', 's="3" t="n"><v>501</v>', 's="2"><f>1/8</f><v>0.125</v>', 's="0"><v>0.07</v>'];
    const rows = cells.map((cell, at) => `${text(`A${at + 2}`, "Hi")}<c r="B${at + 2}" ${cell}</c>`);
    const { cases } = await read(await workbook([text("A1", "task") + text("B1", "expected"), ...rows]), "set.xlsx");
    expect(cases.flatMap(({ checks }) => checks)).toEqual(["7%", "00501", "12.5%", "0.07"].map(holds));
  });

  it("is named if it is OpenDocument's", async () => {
    const zip = new JSZip().file("mimetype", "application/vnd.oasis.opendocument.spreadsheet");
    await expect(read(await zip.generateAsync({ type: "nodebuffer" }), "set.ods")).rejects.toThrow("OpenDocument");
  });

  it("is refused if one far cell would make it huge", async () => {
    await expect(read(await workbook([text("XFD1048576", "a")]), "set.xlsx")).rejects.toThrow("spans more than");
  });
});

it("reads each line by the earliest names that it has", async () => {
  const lines = [
    { task: "A", expected: "1" },
    { input: "B", ideal: "2" },
    { input: "no", ideal: "no", task: "C", expected: "3" },
  ];
  expect((await read(jsonl(...lines), "set.jsonl")).cases).toEqual(
    ["A", "B", "C"].map((task, at) => ({ task, checks: [holds(`${at + 1}`)] })),
  );
});
