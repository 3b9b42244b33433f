import JSZip from "jszip";
import { expect, test } from "vitest";
import { splitPassages } from "@/lib/memory/split-passages";
import { readDocx } from "./docx";

const run = (text, format = "") => `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
const p = (content, style = "Normal") =>
  `<w:p><w:pPr><w:pStyle w:val="${style}"/></w:pPr>${content.includes("<w:") || content.includes("<m:") ? content : run(content)}</w:p>`;
const cell = (content, settings = "") =>
  `<w:tc><w:tcPr>${settings}</w:tcPr>${content.startsWith("<w:tbl") ? content : p(content)}</w:tc>`;
const row = (cells, settings = "") =>
  `<w:tr><w:trPr>${settings}</w:trPr>${cells.map((one) => (one.startsWith("<w:tc>") ? one : cell(one))).join("")}</w:tr>`;
const head = (...cells) => row(cells, "<w:tblHeader/>");
const table = (...rows) => `<w:tbl>${rows.join('<w:bookmarkStart w:id="1" w:name="a"/>')}</w:tbl>`;

async function read(body, parts = {}) {
  const zip = new JSZip().file(
    "word/document.xml",
    `<?xml version="1.0"?><w:document><w:body>${body}</w:body></w:document>`,
  );
  for (const [name, xml] of Object.entries(parts)) zip.file(`word/${name}`, `<w:part>${xml}</w:part>`);
  const { pages, notes } = await readDocx(await zip.generateAsync({ type: "nodebuffer" }), "a.docx");
  return { notes, passages: splitPassages({ format: "docx", pages }).map(({ content }) => content) };
}

test("merged cells and rows that start late keep their columns", async () => {
  const rates = table(
    head(cell("Region", '<w:vMerge w:val="restart"/>'), cell("Rate", '<w:gridSpan w:val="2"/>')),
    row([cell("", "<w:vMerge/>"), "Low", "High"]),
    row([cell("North", '<w:vMerge w:val="restart"/>'), "1", "2"]),
    row([cell("", "<w:vMerge/>"), cell("3", '<w:hMerge w:val="restart"/>'), cell("", "<w:hMerge/>")]),
    row(["Gone", "8", "9"], "<w:del/>"),
    row(["4"], '<w:gridBefore w:val="2"/>'),
  );
  expect((await read(rates)).passages).toEqual([
    "Region: North; Rate › Low: 1; Rate › High: 2",
    "Region: North; Rate › Low: 3; Rate › High: 3",
    "Rate › High: 4",
  ]);
});

test("a bold first row is a header, and a table may hold another", async () => {
  const rooms = table(head("Room", "Rate"), row(["Twin", "9"]));
  const outer = table(row([run("City", "<w:b/>"), run("Rooms", "<w:b/>")]), row(["Oslo", rooms]));
  expect((await read(outer)).passages).toEqual(["City: Oslo; Rooms: (Room: Twin, Rate: 9)"]);
});

test.each(["above", "below"])("captions %s their tables go with them, in any language", async (side) => {
  const captioned = (title, max) => [p(title, "Beschriftung"), table(head("City", "Max"), row(["Oslo", max]))];
  const blocks = [captioned("Hotels.", "9"), captioned("Meals.", "2")];
  const body = blocks.flatMap((pair) => (side === "above" ? pair : pair.toReversed())).join("");
  const styles = '<w:style w:styleId="Beschriftung"><w:name w:val="caption"/></w:style>';
  expect((await read(body, { "styles.xml": styles })).passages).toEqual([
    "Hotels.\nCity: Oslo; Max: 9",
    "Meals.\nCity: Oslo; Max: 2",
  ]);
});

test("notes stand where they are cited, and headers, footers and text boxes are read once", async () => {
  const box = `<w:txbxContent>${p("Ask first.")}</w:txbxContent>`;
  const versions = `<w:r><mc:AlternateContent><mc:Choice><wps:txbx>${box}</wps:txbx></mc:Choice><mc:Fallback><w:pict>${box}</w:pict></mc:Fallback></mc:AlternateContent></w:r>`;
  const cited = '<w:r><w:footnoteReference w:id="2"/></w:r>';
  const { passages } = await read(p("Limits", "Heading1") + p(versions + run("It is 40") + cited + run(" a day.")), {
    "footnotes.xml": `<w:footnote w:id="2">${p("Not in Oslo.")}</w:footnote>`,
    "header1.xml": p("Valid from May."),
    "header2.xml": p("Valid from May."),
    "footer1.xml": p("7"),
  });
  expect(passages).toEqual([
    "Limits\nIt is 40 [Footnote: Not in Oslo.] a day.",
    "Limits\nAsk first.",
    "Headers and footers\nValid from May.",
  ]);
});

test.each([
  [`<w:del>${run("9")}</w:del><w:ins>${run("8")}</w:ins><w:moveFrom>${run("7")}</w:moveFrom>`, "8"],
  [`<w:fldSimple w:instr="SUM">${run("12")}</w:fldSimple><w:r><w:instrText>PAGE</w:instrText></w:r>`, "12"],
  [`<w:sdt><w:sdtContent><w:dir>${run("שלום &lt;b&gt;")}</w:dir></w:sdtContent></w:sdt>`, "שלום <b>"],
  [run("10") + run("3", '<w:vertAlign w:val="superscript"/>'), "10^3"],
  [`${run("A")}<w:r><w:sym w:font="Wingdings" w:char="F0FC"/></w:r>`, "A✓"],
  [
    "<m:oMath><m:f><m:num><m:r><m:t>a+1</m:t></m:r></m:num><m:den><m:r><m:t>2</m:t></m:r></m:den></m:f></m:oMath>",
    "(a+1)/2",
  ],
  [`<w:hyperlink r:id="r1">${run("Map")}</w:hyperlink>`, "[Map](https://example.com/)"],
])("%s is read as %s", async (content, text) => {
  const links = '<Relationship Id="r1" Target="https://example.com/"/>';
  expect((await read(p(content), { "_rels/document.xml.rels": links })).passages).toEqual([text]);
});

test("a diagram's words are read, and a shape's geometry is not", async () => {
  const shape =
    '<w:r><w:pict><v:shapetype><v:formulas><v:f eqn="sum 1 0 0"/></v:formulas></v:shapetype></w:pict></w:r>';
  const point = "<dgm:pt><dgm:t><a:bodyPr/><a:p><a:r><a:t>Pack it.</a:t></a:r></a:p></dgm:t></dgm:pt>";
  const { passages } = await read(p(run("Steps.") + shape), { "diagrams/data1.xml": point });
  expect(passages).toEqual(["Steps.", "Diagrams\nPack it."]);
});

test("what is not text is pointed out", async () => {
  const { notes } = await read(p(`${run("See:")}<w:r><w:drawing><pic:pic/><c:chart/></w:drawing></w:r>`));
  expect(notes).toEqual([expect.stringContaining("pictures and charts were not read")]);
});
