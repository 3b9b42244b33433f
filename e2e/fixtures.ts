import { readFile } from "node:fs/promises";
import { test as base, expect } from "@playwright/test";
import { startModelServer } from "../testing/model-server";
import { StudioProcess } from "../testing/studio-process";

/**
 * Each journey gets a signed-in page, its own studio, and a model server that is the studio's default endpoint.
 * Set `model.script` to decide the replies. A journey fails if the page throws.
 */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  model: async ({}, use) => {
    const server = await startModelServer(
      (...args) => model.script(...args),
      (request) => model.onTool(request),
    );
    const model = { ...server, script: (_request, count) => `Reply ${count}.`, onTool: (_request) => "done" };
    await use(model);
    server.close();
  },
  studio: async ({ model }, use) => {
    const studio = await new StudioProcess({ env: { OPENAI_BASE_URL: model.url } }).start();
    await use(studio);
    await studio.remove();
  },
  // Without a graphics card, drawing a spinner takes a core for as long as a run lasts, in every tab.
  context: async ({ context }, use) => {
    await context.addInitScript(() => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(":root { --animate-spin: none; --animate-pulse: none; }");
      document.adoptedStyleSheets.push(sheet);
    });
    await use(context);
  },
  page: async ({ page, studio }, use) => {
    const thrown = [];
    page.on("pageerror", (error) => thrown.push(error.message));
    await page.goto(studio.link);
    await use(page);
    expect(thrown).toEqual([]);
  },
});

export { expect };

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const inspector = (page) => page.getByRole("complementary", { name: "Inspector" });
export const card = (page, name) =>
  region(page, "Canvas").locator(".react-flow__node-member", { has: page.getByRole("button", { name, exact: true }) });
export const said = (page, speaker) => region(page, "Chat").getByRole("article", { name: speaker, exact: true });
export const saved = (page) => expect(page.getByRole("status").filter({ hasText: /^Saved$/ })).toBeVisible();

export async function send(page, text) {
  await page.getByRole("textbox", { name: "Message", exact: true }).fill(text);
  await page.getByRole("button", { name: "Send", exact: true }).click();
}

/** Presses, moves and releases the real mouse. `at` is the place in the target, as fractions of its size. */
export async function drag(page, source, target, at = [0.5, 0.5]) {
  await source.hover();
  const box = await target.boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + box.width * at[0], box.y + box.height * at[1], { steps: 8 });
  await page.mouse.up();
}

/** The text of the file that `click` downloads. */
export async function downloaded(page, click) {
  const [download] = await Promise.all([page.waitForEvent("download"), click()]);
  return readFile(await download.path(), "utf8");
}

/** `files` holds text or bytes by name. The page takes drops once its script is running, which `notice` shows. */
export async function dropFiles(page, files, notice) {
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const transfer = new DataTransfer();
      for (const [name, content] of entries) transfer.items.add(new File([content], name));
      return transfer;
    },
    Object.entries(files).map(([name, content]) => [
      name,
      typeof content === "string" ? content : new Uint8Array(content),
    ]),
  );
  await expect(async () => {
    await page.dispatchEvent("main", "dragover", { dataTransfer });
    await expect(page.getByText(notice)).toBeVisible({ timeout: 250 });
  }).toPass();
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export const dropFile = (page, name, text) => dropFiles(page, { [name]: text }, "Drop to import");

/** Gives the type of the question that `act` makes the page ask, and answers it. */
export async function asked(page, act, answer = "dismiss") {
  const question = page.waitForEvent("dialog").then((dialog) => dialog[answer]().then(() => dialog.type()));
  return (await Promise.all([question, act()]))[0];
}
