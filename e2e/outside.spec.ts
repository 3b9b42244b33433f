import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { assistant, model as modelAt, roundRobin, scripted } from "../testing/components";
import { oneConversation, writeStudioDatabase } from "../testing/studio-database";
import { COMMAND } from "../testing/studio-process";
import { expect, inspector, said, saved, send, test } from "./fixtures";

const desk = (client) => ({ ...roundRobin([assistant("ann", client)]), label: "Desk" });

test("the empty Teams page offers AutoGen Studio's database, and an imported session goes on", async ({
  page,
  studio,
  model,
}) => {
  studio.env.HOME = studio.appdir;
  await studio.restart();
  const folder = join(studio.appdir, ".autogenstudio");
  mkdirSync(folder);
  const file = writeStudioDatabase(join(folder, "autogen04202.db"), oneConversation(desk(modelAt(model.url))));
  await page.reload();
  await page.getByRole("button", { name: "Import from AutoGen Studio" }).click();
  await expect(page.getByText("Imported 1 team, 1 session and 1 run.")).toBeVisible();
  await page.locator("input[type=file]").setInputFiles(file);
  await expect(page.getByText("Nothing new to import.")).toBeVisible();

  await page.goto(`${studio.origin}/sessions`);
  await expect(said(page, "ann")).toContainText("Noted.");
  await send(page, "Which colour?");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Allow/ })
    .click();
  await expect(said(page, "ann").last()).toContainText("Reply 1.");
  expect(JSON.stringify(model.requests[0].messages)).toContain("teal");
});

test("a key from the Use panel opens the API but no page, until it is revoked", async ({ page, studio }) => {
  const { id } = await studio.api("POST", "/teams", { component: desk(scripted("Hello.")) });
  await page.goto(`${studio.origin}/teams/${id}`);
  await page.getByRole("button", { name: "Use", exact: true }).click();
  await page.getByRole("button", { name: "Make a key and fill it in" }).click();
  const snippet = page.getByRole("dialog").getByText(/Bearer tw_/);
  const headers = { authorization: /Bearer \w+/.exec(await snippet.innerText())[0] };
  const statuses = () =>
    Promise.all(
      ["/v1/models", "/library/api-keys"].map(async (path) => (await studio.fetch(path, { headers })).status),
    );
  expect(await statuses()).toEqual([200, 401]);

  await page.getByRole("link", { name: "API keys" }).click();
  await page.getByRole("button", { name: "Revoke Desk" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Revoke" }).click();
  await expect.poll(statuses).toEqual([401, 401]);
});

test("a plugin's kind is in the palette, has a form, and runs", async ({ page, studio, model }) => {
  studio.flags = ["--plugin", join(dirname(COMMAND), "../examples/stateful-tool.js")];
  await studio.restart();
  model.script = () => ({ calls: [["next_ticket", {}]] });
  const { id } = await studio.api("POST", "/teams", { component: desk(modelAt(model.url)), trust: true });
  await page.goto(`${studio.origin}/teams/${id}`);
  await page.getByRole("button", { name: "Ticket numbers" }).click();
  await inspector(page).getByLabel("Prefix").fill("HELP-");
  await saved(page);
  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "A ticket, please");
  await expect(said(page, "ann")).toContainText("HELP-1");
});
