import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { asked, button, card, expect, inspector, region, saved, test } from "./fixtures";

const title = (page) => inspector(page).getByLabel("Title");
const heading = (page) => page.getByRole("heading", { level: 1 });
const notSaved = (page) => expect(page.getByRole("status").filter({ hasText: /^Not saved$/ })).toBeVisible();
const inStorage = (page) => page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }]));
const keyOf = ({ component }) => component.config.participants[0].config.model_client.config.api_key;

async function openTeam(page, studio, client) {
  const component = { ...roundRobin([assistant("ann", client)]), label: "First" };
  const { id } = await studio.api("POST", "/teams", { component });
  await page.goto(`${studio.origin}/teams/${id}`);
  await expect(card(page, "ann")).toBeVisible();
  return `/teams/${id}`;
}

test("two tabs keep each other's edits, and follow the Library", async ({ page, context, studio, model }) => {
  const part = await studio.api("POST", "/library", { component: modelAt(model.url, { model: "old" }), trust: true });
  const path = await openTeam(page, studio, part.component);
  const other = await context.newPage();
  await other.goto(page.url());
  await expect(card(other, "ann")).toBeVisible();
  await title(other).fill("Theirs");
  await expect.poll(async () => (await studio.api("GET", path)).name).toBe("Theirs");
  await title(page).fill("Mine");
  await expect(button(page, "Load that version")).toBeVisible();

  await other.reload();
  await expect(other.getByText("Another tab has unsaved edits")).toBeVisible();
  await expect(heading(other)).toHaveText("Theirs");
  await asked(page, () => page.reload(), "accept");
  await expect(button(page, "Load that version")).toBeVisible();
  await expect(heading(page)).toHaveText("Mine");

  await button(page, "Version history").dblclick();
  await page.getByRole("button", { name: /^Version 1/ }).click();
  await button(page, "Restore").dblclick();
  await expect(heading(page)).toHaveText("First");
  await saved(page);
  const { items } = await studio.api("GET", `${path}/versions`);
  expect(items.map(({ origin }) => origin)).toEqual(["restored", "unsaved", "edited", "created"]);

  // The other tab is behind, and catches up before it uses the stored team.
  await button(other, "Version history").press("Enter");
  await expect(other.getByRole("dialog")).toContainText("Restored");
  await other.keyboard.press("Escape");
  await expect(heading(other)).toHaveText("First");
  await expect(button(other, "Version history")).toBeFocused();

  await other.goto(`${studio.origin}/library`);
  await other.getByRole("button", { name: /^Edit or test/ }).click();
  await other.getByRole("dialog").getByLabel("Model name").fill("renamed");
  expect(await asked(other, () => button(other, "Close").click())).toBe("confirm");
  await button(other.getByRole("dialog"), "Save").click();
  await expect(button(card(page, "ann"), "renamed")).toBeVisible();
  await saved(page);

  await context.clearCookies();
  await title(page).fill("Signed out");
  await expect(page.getByText("no longer signed in")).toBeVisible();
  await other.goto(studio.link);
  await saved(page);

  // A double click adds one agent. Two quick clicks on Undo take back two edits.
  await page.getByRole("button", { name: /^Assistant/ }).dblclick();
  await expect(region(page, "Canvas").locator(".react-flow__node-member")).toHaveCount(2);
  await button(page, "Undo").dblclick();
  await expect(heading(page)).toHaveText("First");
});

test("the builder outlasts a studio that is down", async ({ page, studio, model }) => {
  const path = await openTeam(page, studio, modelAt(model.url, { api_key: "the-old-key" }));
  const oldKey = keyOf(await studio.api("GET", path));
  await studio.stop();
  await title(page).fill("Offline");
  await button(card(page, "ann"), "ann").click();
  await expect(page.getByText("Part of this page is waiting")).toBeVisible();
  await page.getByRole("radio", { name: "JSON" }).click();
  await button(page, "Version history").click();
  await notSaved(page);
  await studio.start();
  await expect(page.getByRole("dialog", { name: "Version history" })).toContainText("Version 1");
  await page.keyboard.press("Escape");
  await saved(page);
  await expect(page.getByRole("textbox", { name: "Team JSON" })).toContainText("provider");
  expect((await studio.api("GET", path)).name).toBe("Offline");

  await page.getByRole("radio", { name: "Canvas" }).click();
  await studio.stop();
  await button(page, "Version history").click();
  await expect(button(page, "Try again")).toBeVisible();
  await studio.start();
  await expect(page.getByRole("dialog")).toContainText("Version 1");
  await studio.stop();
  await page.keyboard.press("Escape");
  await card(page, "ann")
    .getByRole("button", { name: /^gpt|^test/ })
    .click();
  await inspector(page).getByLabel("API key").fill("the-new-key");
  await page.keyboard.press("Enter");
  await expect(page.getByText("except the key that you typed")).toBeVisible();
  expect(await asked(page, () => page.getByRole("link", { name: "Library" }).first().click())).toBe("confirm");
  expect(await inStorage(page)).not.toContain("the-new-key");
  await asked(page, () => page.goto("about:blank"), "accept");
  await studio.start();
  await page.goto(studio.origin + path);
  await expect(page.getByText("paste it again")).toBeVisible();
  await saved(page);
  expect(keyOf(await studio.api("GET", path))).toBe(oldKey);

  await studio.stop();
  await page.getByRole("link", { name: "Teams" }).first().click();
  await expect(page.getByText("The page will load as soon as it is back")).toBeVisible();
  await studio.start();
  await expect(region(page, "Your teams")).toContainText("Offline");

  await studio.stop();
  await button(page, "Delete Offline").click();
  await expect(page.getByText("check that it is still running")).toBeVisible();
  await expect(region(page, "Your teams")).toContainText("Offline");

  // A page from before an update names a server action that the studio no longer has.
  await studio.start();
  await page.route(`${studio.origin}/`, (route) => {
    const headers = route.request().headers();
    return route.continue({
      headers: { ...headers, "next-action": headers["next-action"]?.replace(/.{8}$/, "0".repeat(8)) },
    });
  });
  await button(page, "Duplicate Offline").click();
  await expect(page.getByText("The studio has been updated")).toBeVisible();
});

test("text that is typed and not applied is not called saved", async ({ page, studio, model }) => {
  const path = await openTeam(page, studio, modelAt(model.url, { model: "seer" }));
  await button(card(page, "ann"), "seer").click();
  await inspector(page).getByLabel("API key").fill("a-pasted-key");
  await notSaved(page);
  expect(await asked(page, () => page.evaluate(() => location.reload()))).toBe("beforeunload");
  await page.keyboard.press("ControlOrMeta+s");
  await saved(page);
  const team = await studio.api("GET", path);
  expect(keyOf(team)).toMatch(/^\$\{\w+\}$/);

  await page.getByRole("radio", { name: "JSON" }).click();
  const json = page.getByRole("textbox", { name: "Team JSON" });
  const withKey = JSON.stringify(team.component).replace(keyOf(team), "a-key-in-json");
  await json.fill(withKey.slice(0, -1));
  await notSaved(page);
  expect(await inStorage(page)).toContain("seer");
  expect(await inStorage(page)).not.toContain("a-key-in-json");
  expect(await asked(page, () => page.evaluate(() => location.reload()))).toBe("beforeunload");
  await json.fill(withKey);
  await page.keyboard.press("ControlOrMeta+s");
  await saved(page);
  await expect(json).not.toContainText("a-key-in-json");
  expect((await studio.api("GET", path)).revision).toBe(team.revision + 1);

  const stranger = { provider: "their.Agent", component_type: "agent", config: { name: "bob" } };
  await json.fill(JSON.stringify(roundRobin([stranger, assistant("ann", modelAt(model.url))])));
  await page.getByRole("radio", { name: "Canvas" }).click();
  await button(card(page, "bob"), "bob").click();
  await inspector(page).locator(".cm-content").fill('{"name": "bob", "half');
  await button(card(page, "ann"), "ann").click();
  await expect(page.getByText(/What you typed in .* was not applied/)).toBeVisible();
  await notSaved(page);
  await button(page, "Discard it").click();
  await saved(page);
});
