import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { anchorsOf, codeBlocksOf, PAGES, relativeLinksOf } from "./pages";

function targetOf(page, link) {
  const [path, anchor] = link.split("#");
  return { file: path ? join(dirname(page), path) : page, anchor };
}

test("every relative link and anchor resolves", () => {
  const isBroken = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  const broken = PAGES.flatMap((page) =>
    relativeLinksOf(page).flatMap((link) => (isBroken(targetOf(page, link)) ? `${page}: ${link}` : [])),
  );
  expect(broken).toEqual([]);
});

test("no page has the markers of a merge conflict", () => {
  expect(PAGES.filter((page) => /^(<{7}|>{7}) /m.test(readFileSync(page, "utf8")))).toEqual([]);
});

test("the README links to every page, and some page shows every picture", () => {
  const targets = (page) => relativeLinksOf(page).map((link) => targetOf(page, link).file);
  const pictures = readdirSync("docs/images").map((name) => join("docs/images", name));
  expect(targets("README.md")).toEqual(expect.arrayContaining(PAGES.filter((page) => page.startsWith("docs"))));
  expect(PAGES.flatMap(targets)).toEqual(expect.arrayContaining(pictures));
});

test("a block tagged file=PATH shows that file, whole or up to its scripted model", () => {
  const shown = PAGES.flatMap(codeBlocksOf).filter(({ tag }) => tag.startsWith("file="));
  expect(shown).not.toEqual([]);
  for (const { tag, text } of shown) {
    const [beforeScriptedModel] = readFileSync(tag.slice("file=".length), "utf8").split(
      /^ *model_client:\n.*ReplayChatCompletionClient/m,
    );
    expect(text, tag).toBe(beforeScriptedModel);
  }
});
