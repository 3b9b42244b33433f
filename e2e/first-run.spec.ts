import { latch } from "../testing/model-server";
import { expect, region, said, send, test } from "./fixtures";

const OWN_TASK = /Six of us had dinner/;

test("with no key, the template streams a two-agent conversation with a real calculator call", async ({
  page,
  model,
}) => {
  await page.getByRole("button", { name: "Try it" }).first().click();
  await expect(page.getByText("The model is scripted")).toBeVisible();
  const partial = page.waitForFunction(() => document.querySelector("[aria-busy=true]")?.textContent);
  await page.getByRole("button", { name: OWN_TASK }).click();

  expect(await (await partial).jsonValue()).toMatch(/^Each/);
  await expect(said(page, "solver")).toContainText("Each of you pays 36.29");
  await expect(said(page, "checker")).toContainText("APPROVED");
  await region(page, "Timeline")
    .getByRole("button", { name: /Tool.*calculator/ })
    .first()
    .click();
  await expect(region(page, "Selected step")).toContainText("184.50 * 1.18 / 6");
  await expect(region(page, "Selected step")).toContainText("36.285");
  expect(model.requests).toEqual([]);
});

test("from the builder, the template also runs in three clicks", async ({ page }) => {
  await page.getByRole("button", { name: "Solve and check" }).click();
  await page.getByRole("button", { name: "Test", exact: true }).click();
  await page.getByRole("button", { name: OWN_TASK }).click();

  await expect(said(page, "checker")).toContainText("APPROVED");
  await expect(region(page, "Timeline").getByRole("button", { name: /Tool.*calculator/ })).toHaveCount(2);
});

test("any other message leads to connecting a real model, which answers within seven steps", async ({
  page,
  model,
  studio,
}) => {
  const finish = latch();
  model.script = () => ({ text: "It is four. APPROVED", hold: finish.opened });
  await page.getByRole("button", { name: "Try it" }).first().click();
  await send(page, "What is 2 + 2?");

  const dialog = page.getByRole("dialog", { name: "Connect a model" });
  await dialog.getByLabel("Base URL").fill(model.url);
  await dialog.getByLabel("Model name").fill("local-model");
  await dialog.getByLabel("API key").fill("key-typed-in-the-dialog");
  await dialog.getByRole("button", { name: "Connect and send" }).click();

  await expect(said(page, "solver")).toContainText("It is");
  finish.open();
  await expect(said(page, "solver")).toContainText("It is four. APPROVED");
  await expect(page.getByText("The model is scripted")).toBeHidden();
  expect(model.requests[0]).toMatchObject({
    model: "local-model",
    headers: { authorization: "Bearer key-typed-in-the-dialog" },
  });
  expect(model.requests[0].messages.at(-1).content).toBe("What is 2 + 2?");

  const [{ id }] = (await studio.api("GET", "/teams")).items;
  expect(JSON.stringify(await studio.api("GET", `/teams/${id}`))).not.toMatch(/Replay|key-typed/);
  expect((await studio.api("GET", "/library")).items).toMatchObject([
    { component: { config: { model: "local-model" } } },
  ]);
});
