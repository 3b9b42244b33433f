import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { button, card, downloaded, drag, expect, inspector, region, saved, test } from "./fixtures";

const PYTHON = process.env.AUTOGEN_PYTHON;
const LOADER = fileURLToPath(new URL("../conformance/load.py", import.meta.url));

export const canvas = (page) => region(page, "Canvas");
export const entry = (page, name) => button(page.getByRole("complementary", { name: "Palette" }), name);
export const handle = (node) => node.getByTitle("Drag to connect");
export const nonMember = (page, title) => canvas(page).locator(".react-flow__node-nonMember", { hasText: title });
export const ready = (page) => expect(canvas(page)).toHaveAttribute("aria-busy", "false");

/** The links on the canvas, as a screen reader would hear them. */
export async function expectLinks(page, names) {
  const links = canvas(page).getByRole("button", { name: /^(Turn|Handoff|Edge|Candidate) from / });
  await expect.poll(() => links.evaluateAll((all) => all.map((link) => link.ariaLabel))).toEqual(names);
}

export async function newTeam(page) {
  await button(page, "New team").click();
  await ready(page);
}

/** Adds a card from the palette, and names it. With `at`, it is dragged to that place on the canvas. */
export async function addCard(page, kind, name, at = undefined) {
  await (at ? drag(page, entry(page, kind), canvas(page), at) : entry(page, kind).click());
  const field = inspector(page).getByLabel("Name", { exact: true });
  await field.fill(name);
  await field.blur();
  await expect(card(page, name)).toBeVisible();
}

export async function drawLink(page, from, to) {
  await drag(page, handle(card(page, from)), typeof to === "string" ? card(page, to) : to);
}

/** Gives the selected edge AutoGen's condition. */
export async function requireText(page, text) {
  await inspector(page).getByLabel("Take this edge").selectOption("If the reply contains a text");
  await inspector(page).getByLabel("Only if the reply contains").fill(text);
}

export async function storedTeam(page, studio) {
  await saved(page);
  return (await studio.api("GET", new URL(page.url()).pathname)).component;
}

export async function exportJson(page) {
  await page.getByRole("button", { name: "Export" }).click();
  return downloaded(page, () => page.getByRole("menuitem", { name: "AutoGen JSON" }).click());
}

/** It comes last in a journey, since without Python it ends the journey as skipped. */
export async function expectAutoGenToLoad(page) {
  const input = JSON.stringify({ team: await exportJson(page) });
  test.skip(
    !PYTHON,
    "All but loading the export has passed; set AUTOGEN_PYTHON to a Python with conformance/requirements.txt.",
  );
  const env = { ...process.env, OPENAI_API_KEY: "none", PYTHONUTF8: "1" };
  expect(JSON.parse(execFileSync(PYTHON, [LOADER], { input, env, encoding: "utf8" }))).toEqual({ team: null });
}
