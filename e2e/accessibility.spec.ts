import { assistant, calculator, model as modelAt, roundRobin } from "../testing/components";
import { auditor } from "./auditor";
import { button, card, expect, inspector, region, said, send, test } from "./fixtures";

const LONG_NAME =
  "顧客サポートの窓口 — فريق خدمة العملاء — a team with a name that goes on for much longer than any list expects";

test.use({ viewport: { width: 1280, height: 720 }, contextOptions: { reducedMotion: "reduce" } });
test.setTimeout(480_000);

test("the Teams page and the Library have no serious fault, in light or dark", async ({ page, studio, model }) => {
  const { faults, audit, auditDialog } = auditor(page);
  await page.reload();
  await audit("First page");

  const team = { ...roundRobin([assistant("ann", modelAt(model.url))]), label: LONG_NAME };
  const components = { teams: [team], tools: [calculator()] };
  const gallery = await studio.api("POST", "/galleries", { gallery: { name: LONG_NAME, components } });
  await studio.api("POST", "/library", { name: LONG_NAME, component: modelAt(model.url) });
  await studio.api("POST", "/library", { component: calculator() });
  await studio.api("POST", "/teams", { component: team });
  const { id: deleted } = await studio.api("POST", "/teams", { component: team });
  await studio.api("DELETE", `/teams/${deleted}`);
  for (const path of ["/", "/?list=deleted", `/teams/${deleted}`, "/sessions", `/library/galleries/${gallery.id}`]) {
    await page.goto(studio.origin + path);
    await audit(path);
  }
  await auditDialog("A gallery's part", () => button(page, "Look inside calculator").click());

  const sections = page.getByRole("navigation", { name: "Library sections" }).getByRole("link");
  for (const section of await sections.all()) {
    await section.click();
    await expect(page).toHaveURL(studio.origin + (await section.getAttribute("href")));
    await audit(await section.textContent());
  }
  await studio.api("POST", "/knowledge", { name: "manuals" });
  await page.goto(`${studio.origin}/library/knowledge?collection=manuals`);
  await audit("A collection");
  await sections.first().click();
  await auditDialog("Connect a model", () => button(page, "Connect a model").click());
  await auditDialog("Edit a model", () => page.getByRole("button", { name: /^Edit or test/ }).click());
  await auditDialog("Edit as JSON", () => page.getByRole("button", { name: /as JSON$/ }).click());
  await auditDialog("Delete a model", () => page.getByRole("button", { name: /^Delete/ }).click());
  expect(faults).toEqual([]);
});

test("the builder has no serious fault, in light or dark", async ({ page }) => {
  const { faults, audit, auditDialog } = auditor(page);
  await button(page, "Support desk").click();
  await expect(card(page, "billing")).toBeVisible();
  await audit("Builder");
  await auditDialog("Command menu", () => page.keyboard.press("ControlOrMeta+k"));
  await auditDialog("Shortcuts", () => page.keyboard.press("?"));
  await auditDialog("Use this team", () => button(page, "Use").click());

  await button(card(page, "billing"), "billing").click();
  await inspector(page).getByLabel("Instructions").fill("Help the customer with their invoice, and be brief about it.");
  await inspector(page).getByLabel("Name", { exact: true }).first().fill("two words");
  await page.keyboard.press("Tab");
  await button(inspector(page), "Try").click();
  await audit("An agent's settings");
  await auditDialog("Save to the Library", () => button(page, "Save to the Library").click());
  await auditDialog("Version history", () => button(page, "Version history").click());
  await page.getByRole("radio", { name: "JSON", exact: true }).first().click();
  await expect(page.getByRole("textbox", { name: "Team JSON" })).toBeVisible();
  await audit("JSON view");

  await page.getByRole("link", { name: "Teams" }).first().click();
  await button(page, "New team").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Untitled team");
  await audit("A blank team");
  await auditDialog("Problems", () => page.getByRole("button", { name: /\d problems?/ }).click());

  await page.getByRole("link", { name: "Teams" }).first().click();
  await button(page, "Review loop").click();
  await button(page, "Test").click();
  await page.getByRole("button", { name: /Write a slogan/ }).click();
  await expect(said(page, "publisher")).toContainText("hours");
  await audit("Test chat");
  expect(faults).toEqual([]);
});

test("the playground and the comparison have no serious fault, in light or dark", async ({ page, studio, model }) => {
  const { faults, audit, auditDialog } = auditor(page);
  const markdown = "# 結果\n\n| a | b |\n| - | - |\n| 1 | 2 |\n\n```python\nprint('two')  # a comment\n```";
  model.script = ({ messages }) =>
    messages.at(-1).role === "tool" ? markdown : { calls: [["calculator", { expression: "1 + 1" }]] };
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  const team = roundRobin([assistant("ann", modelAt(model.url), { tools, reflect_on_tool_use: true })]);
  const { items } = await studio.api("POST", "/teams/import", { ...team, label: LONG_NAME });
  const { id } = await studio.api("POST", "/sessions", { teamId: items[0].id });
  await page.goto(`${studio.origin}/sessions/${id}`);
  await audit("A new session");
  await auditDialog("Review", () => send(page, LONG_NAME));

  for (const text of [LONG_NAME, "Again."]) {
    await send(page, text);
    if (text === LONG_NAME) await button(page, "Allow and run").click();
    await expect(button(page, "Approve")).toBeVisible();
    if (text === LONG_NAME) await audit("An approval");
    await button(page, "Approve").click();
    await expect(button(page, "Stop")).toBeHidden();
  }
  await region(page, "Timeline")
    .getByRole("button", { name: /test-model/ })
    .first()
    .click();
  await audit("A session, with a step selected");
  await auditDialog("Fork", () => button(page, "Fork from here").last().press("Enter"));
  await page.getByRole("tab", { name: "State" }).click();
  await audit("A session's state");

  await button(page, "Add to test set").last().press("Enter");
  await page.getByRole("button", { name: /^Calls calculator/ }).click();
  await audit("Add to test set");
  await button(page, "Add").click();
  await page.locator("[data-sonner-toast]").getByRole("button", { name: "Open" }).click();
  await expect(page.getByRole("table", { name: "Cases" })).toBeVisible();
  await audit("A test set");

  const [second, first] = (await studio.api("GET", `/sessions/${id}/runs`)).items;
  for (const query of [`a=${first.id}`, `a=${first.id}&b=${second.id}`]) {
    await page.goto(`${studio.origin}/compare?${query}`);
    await audit(`Compare, ${query}`);
  }
  expect(faults).toEqual([]);
});
