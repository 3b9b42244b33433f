import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { capable } from "@/testing/agents";
import { roundRobin } from "@/testing/components";
import { docxOf, pdfOf } from "@/testing/documents";
import { runTeam } from "@/testing/run-team";
import { temporaryFolder } from "@/testing/surf";
import { fileSurfer } from "@/testing/surfers";
import { findPage } from "./find-page";

const open = (path) => ["open_path", { path }];
const find = (search_string) => ["find_on_page_ctrl_f", { search_string }];

function folderWith(files, top = temporaryFolder()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(top, path)), { recursive: true });
    writeFileSync(join(top, path), content);
  }
  return top;
}

/** Each turn is a list of calls. */
async function read(turns, { base_path, ...options } = {}) {
  const team = roundRobin([fileSurfer(capable(...turns), { base_path })], { max_turns: turns.length });
  const run = await runTeam(team, { task: "Go.", ...options });
  return { ...run, said: run.messages.slice(1).map(({ content }) => content) };
}

const pageIn = (text) => /Showing page (\d+ of \d+)/.exec(text)[1];

test("it lists the session's files and reads documents, by paths from the open folder or the top", async () => {
  const appdir = temporaryFolder();
  const files = {
    "papers/report.pdf": await pdfOf(["Sow in May.", "Reap in June."]),
    "papers/letter.docx": await docxOf(["Dear grower"]),
    "notes.txt": Buffer.from("\ufeffCafé at noon", "utf16le"),
    "empty.txt": "",
  };
  folderWith(files, join(appdir, "session/work"));
  const paths = [".", "papers/report.pdf", "letter.docx", "notes.txt", "/sandbox/work/empty.txt", "absent.txt"];

  const { said } = await read(
    paths.map((path) => [open(path)]),
    { appdir },
  );

  expect(said[0]).toMatch(/\| notes\.txt \| 26 \|.*\n\| papers\/ \|/);
  expect(said[1]).toMatch(
    /^Path: papers\/report\.pdf\nTitle: report\.pdf\nViewport position: Showing page 1 of 1\.\n={23}\n.*\nSow in May\.\s+\[Page 2.*\nReap in June/,
  );
  expect(said[2]).toContain("Dear grower");
  expect(said[3]).toContain("Café at noon");
  expect(said[4]).toContain("The file is empty.");
  expect(said[5]).toMatch(/^File surfing error:\n\nFile not found: absent\.txt/);
});

test("it pages and searches, runs every call of a reply, and keeps its place in its state", async () => {
  const filler = "Nothing here. ".repeat(400);
  const base_path = folderWith({ "long.txt": `${filler}Red\nKite. ${filler}${filler}red kite ${filler}` });
  const turns = [
    [open("long.txt"), ["page_down", {}], ["page_down", {}]],
    [["page_up", {}]],
    [find("RED KITE")],
    [["find_next", {}]],
    [find("heron")],
  ];

  const { said, state } = await read(turns, { base_path });
  const later = await read([[["page_down", {}]], [["page_down", {}]]], { base_path, state });

  expect(said.map(pageIn)).toEqual(["3 of 5", "2 of 5", "2 of 5", "4 of 5", "4 of 5"]);
  expect(said[4]).toContain("'heron' was not found.");
  expect(later.said.map(pageIn)).toEqual(["5 of 5", "5 of 5"]);
});

test("it cannot leave its folder by .., a full path or a link, but follows a link inside it", async () => {
  const top = folderWith({ "granted/inside.txt": "Open words", "granted-not/secret.txt": "Private words" });
  const base_path = join(top, "granted");
  symlinkSync(join(top, "granted-not/secret.txt"), join(base_path, "file-link"));
  symlinkSync(join(top, "granted-not"), join(base_path, "folder-link"));
  symlinkSync("inside.txt", join(base_path, "inner-link"));
  const outside = [
    "..",
    "../granted-not/secret.txt",
    join(top, "granted-not/secret.txt"),
    "file-link",
    "folder-link",
    "folder-link/secret.txt",
  ];

  const { said } = await read(
    [...outside, "inner-link", join(base_path, "inside.txt")].map((path) => [open(path)]),
    { base_path },
  );

  for (const text of said.slice(0, -2)) expect(text).toMatch(/^File surfing error:\n\n.* leads outside the folder/);
  for (const text of said.slice(-2)) expect(text).toContain("Open words");
});

test("a folder of the host needs consent, and may not hold the data folder", async () => {
  const base_path = folderWith({ "data/secret.key": "key" });
  const unasked = await read([[open(".")]], { base_path, consent: [] });
  const overlapping = await read([[open(".")]], { base_path, appdir: join(base_path, "data") });

  expect(unasked.said[0]).toContain(`This team would let reader read the folder ${base_path}`);
  expect(overlapping.said[0]).toContain("overlaps Teamwright's data folder");
});

test.each([
  ["total * due", 1],
  ["東京", 2],
  ["€", 1],
  ["runs over", 0],
  ["due * total", undefined],
  ["(a+)+$", 0],
])("a search for %s finds page %s", (search, index) => {
  expect(findPage(["a line that runs ", "over. Total: 5 € is due", "首都は東京です"], search, 0)).toBe(index);
});
