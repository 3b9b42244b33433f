import { canvas, entry, newTeam, storedTeam } from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";

test("a first team answers once, lends its agent to the Library, and is deleted for good", async ({
  page,
  model,
  studio,
}) => {
  const dialog = page.getByRole("dialog");
  await newTeam(page);
  await drag(page, entry(page, "Assistant"), canvas(page));
  await button(inspector(page), "Add to Model").click();
  await page.getByRole("menuitem", { name: "Connect a model…" }).click();
  await dialog.getByLabel("Base URL").fill(model.url);
  await dialog.getByLabel("Model name").fill("local");
  await button(dialog, "Connect").click();
  await expect(card(page, "assistant")).toContainText("local");

  await button(page, "Test").click();
  await send(page, "Hello.");
  await expect(said(page, "assistant")).toContainText("Reply 1.");
  await expect(region(page, "Chat")).toContainText("Maximum number of turns 1 reached");
  expect(model.requests).toHaveLength(1);

  await button(card(page, "assistant"), "assistant").click();
  await button(inspector(page), "Save to the Library").click();
  await dialog.getByLabel("Name").fill("Greeter");
  await button(dialog, "Save").click();
  await entry(page, "Greeter").click();
  await expect.poll(async () => (await storedTeam(page, studio)).config.max_turns).toBe(2);

  await drag(page, entry(page, "Hand off"), button(canvas(page), "Untitled team"));
  await expect(button(canvas(page), "Kind of team: Hand off")).toBeVisible();
  await expect.poll(async () => (await storedTeam(page, studio)).config.max_turns).toBeUndefined();

  await page.getByRole("link", { name: "Teams" }).first().click();
  await button(page, "Delete Untitled team").click();
  await page.getByRole("link", { name: "Deleted" }).click();
  await button(page, "Delete Untitled team for good").click();
  await button(dialog, "Delete").click();
  await expect(page.getByText("Nothing has been deleted.")).toBeVisible();
  expect((await studio.api("GET", "/sessions")).items).toEqual([]);
});
