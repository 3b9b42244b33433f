import { once } from "node:events";
import { createServer } from "node:http";
import { assistant, model as modelAt, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { button, card, downloaded, dropFiles, expect, region, saved, test } from "./fixtures";
import { findUnreachable } from "./reach";

test("a model's dialog loses nothing, stops its test, and the Library says what uses a key", async ({
  page,
  studio,
  model,
}) => {
  const settings = { api_key: "first-key", temperature: 0.3, default_headers: { "X-Team": "blue" } };
  const part = await studio.api("POST", "/library", {
    name: "Mine",
    component: modelAt(model.url, settings),
    trust: true,
  });
  const component = { ...roundRobin(["ann", "bob"].map((name) => assistant(name, part.component))), label: "Desk" };
  await studio.api("POST", "/teams", { component, trust: true });
  const dialog = page.getByRole("dialog");
  await page.goto(`${studio.origin}/library`);
  await button(page, "Edit or test Mine").click();
  await dialog.getByRole("radio", { name: "OpenRouter" }).click();
  await expect(dialog).toContainText("Saving drops what does not carry over: API key.");
  await dialog.getByLabel("Base URL").fill(model.url);
  await button(dialog, "Save").dblclick();
  await expect(dialog).toBeHidden();
  expect((await studio.api("GET", `/library/${part.id}`)).component.config).toEqual(part.component.config);

  let [asked, ended] = [0, 0];
  const silent = createServer((_request, response) => {
    asked++;
    response.on("close", () => ended++);
  });
  await once(silent.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${silent.address().port}/v1`;
  try {
    await button(page, "Connect a model").click();
    await dialog.getByLabel("Base URL").fill(`${address}/chat/completions`);
    await dialog.getByLabel("API key").fill("“sk-abc”");
    await expect(dialog.getByLabel("Base URL")).toHaveValue(address);
    for (const action of ["List models", "Test the connection", "Connect"]) {
      await dialog.getByLabel("API key").fill(`“${action}”`);
      await button(dialog, action).click();
      await expect(dialog.getByRole("alert")).toContainText("The API key has the character");
    }
    await dialog.getByLabel("API key").fill("sk-abc");
    for (const [index, way] of ["Stop the test", "Cancel"].entries()) {
      await button(dialog, "Test the connection").click();
      await expect.poll(() => asked).toBe(index + 1);
      await button(dialog, way).click();
      await expect.poll(() => ended).toBe(index + 1);
    }
  } finally {
    silent.close();
  }

  await page.getByRole("link", { name: "Secrets" }).click();
  await button(page, "Delete API_KEY_FOR_TEST_MODEL").click();
  await expect(dialog).toContainText("Used by the model “Mine” and the team “Desk”");
  await button(dialog, "Delete").dblclick();
  await expect(region(page, "Secrets")).not.toContainText("API_KEY_FOR");

  await page.getByRole("link", { name: "Galleries" }).click();
  expect(await downloaded(page, () => button(page, "Export").click())).toContain('"Desk"');
  await button(page, "Show them").click();
  await expect(dialog).toContainText("agent “ann” of “Desk” and agent “bob” of “Desk”");
  await button(dialog, "Close").click();

  await page.getByRole("link", { name: "API keys" }).click();
  await page.getByLabel("What it is for").fill("Shop");
  await button(page, "Make a key").dblclick();
  await button(dialog, "Close").click();
  await expect(button(page, "Revoke Shop")).toHaveCount(1);

  await page.getByRole("link", { name: "Models" }).click();
  await button(page, "Delete Mine").click();
  await studio.api("DELETE", `/library/${part.id}`);
  await button(dialog, "Delete").dblclick();
  await expect(page.getByText("No models yet")).toBeVisible();
  await expect(page.getByText("may have been deleted")).toBeHidden();
});

test("an edit replaces another tab's only when told to, and a file outlasts an outage", async ({
  page,
  studio,
  model,
}) => {
  const client = (name) => ({ component: modelAt(model.url, { model: name }), trust: true });
  const { id, component: linked } = await studio.api("POST", "/library", { name: "Mine", ...client("first") });
  const stored = async () => (await studio.api("GET", `/library/${id}`)).component.config.model;
  const dialog = page.getByRole("dialog");
  let questions = 0;
  page.on("dialog", (question) => {
    questions++;
    return question.dismiss();
  });

  await page.goto(`${studio.origin}/library`);
  await button(page, "Edit or test Mine").click();
  await dialog.getByLabel("Model name").fill("mine");
  await studio.api("PUT", `/library/${id}`, client("theirs"));
  await button(dialog, "Save").dblclick();
  await expect(dialog).toContainText("Mine was changed somewhere else");
  await button(dialog, "Cancel").click();
  await expect(region(page, "Models")).toContainText("theirs at");

  await button(page, "Edit Mine as JSON").click();
  await dialog.getByRole("textbox", { name: "The part's JSON" }).press("Control+End");
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect.poll(() => questions).toBe(1);
  await studio.api("PUT", `/library/${id}`, client("later"));
  await button(dialog, "Save").click();
  await button(dialog, "Save anyway").click();
  await expect.poll(stored).toBe("theirs");

  const edited = { ...linked, config: { ...linked.config, model: "edited" } };
  const team = await studio.api("POST", "/teams", { component: roundRobin([assistant("ann", edited)]), trust: true });
  await page.goto(`${studio.origin}/teams/${team.id}`);
  await card(page, "ann").getByRole("button", { name: "edited" }).click();
  await button(page, "Apply to all teams").click();
  await button(dialog, "Replace").click();
  await expect.poll(stored).toBe("edited");
  await saved(page);

  const other = await page.context().newPage();
  await button(page, "Edit for all teams").click();
  await dialog.getByLabel("Model name").fill("rescued");
  await other.goto(`${studio.origin}/library`);
  await button(other, "Delete Mine").click();
  await button(other.getByRole("dialog"), "Delete").click();
  await expect(page.getByText("From the Library.")).toBeHidden();
  await button(dialog, "Save").click();
  await button(dialog, "Save anyway").click();
  await expect(region(other, "Models")).toContainText("rescued at");
  await saved(page);

  await other.goto(studio.origin);
  await page.goto(studio.origin);
  await page.getByRole("button", { name: /^Duplicate / }).click();
  await expect(other.getByRole("button", { name: /^Duplicate / })).toHaveCount(2);

  await page.goto(`${studio.origin}/library`);
  await page.getByRole("button", { name: /^Edit or test/ }).click();
  await other.goto(`${studio.origin}/library`);
  await other.getByRole("button", { name: /^Delete / }).click();
  await button(other.getByRole("dialog"), "Delete").click();
  await expect(other.getByText("No models yet")).toBeVisible();
  await button(dialog, "Save").click();
  await expect(dialog).toContainText("was deleted somewhere else");
  await button(dialog, "Cancel").click();

  await page.goto(`${studio.origin}/library/api-keys`);
  const answer = latch();
  await page.route("**/library/api-keys", (route) => answer.opened.then(() => route.continue()));
  await page.getByLabel("What it is for").fill("First");
  await page.keyboard.press("Enter");
  await page.getByLabel("What it is for").fill("Second");
  answer.open();
  await button(dialog, "Close").click();
  await expect(page.getByLabel("What it is for")).toHaveValue("Second");
  await page.getByLabel("What it is for").clear();

  await page.goto(`${studio.origin}/library/secrets`);
  for (const value of ["one", "two"]) {
    await page.getByLabel("Name", { exact: true }).fill("SHOP");
    await page.getByLabel("Value").fill(value);
    await button(page, "Save secret").click();
    if (value === "two") await button(page, "Replace it").click();
    await expect(page.getByLabel("Value")).toBeEmpty();
  }

  await studio.api("POST", "/knowledge", { name: "Shop", embedding: { type: "keywords" } });
  for (const tab of [page, other]) {
    await tab.goto(`${studio.origin}/library/knowledge?collection=Shop`);
    if (tab === page) await page.getByLabel("A new entry").fill("Tea costs 3");
    if (tab === page) await button(page, "Add entry").click();
    await button(tab, "Edit passage").click();
    await tab.getByLabel("Passage", { exact: true }).fill(tab === page ? "Tea costs 4" : "Tea costs 5");
  }
  await button(other, "Save").click();
  await expect(button(other, "Edit passage")).toBeVisible();
  await page.keyboard.press("Escape");
  await expect.poll(() => questions).toBe(2);
  await button(page, "Save").click();
  await button(page, "Save anyway").click();
  const passage = page.getByRole("listitem").filter({ has: button(page, "Edit passage") });
  await expect(passage).toHaveText("Tea costs 4");

  await button(page, "Edit passage").click();
  await page.getByLabel("Passage", { exact: true }).fill("Tea costs 6");
  await other.getByRole("button", { name: /^Remove Written by you/ }).click();
  await button(other.getByRole("dialog"), "Delete").click();
  await expect(page.getByText("Nothing here yet")).toBeVisible();
  await other.close();
  await button(page, "Save").click();
  await button(page, "Add as a new entry").click();
  await expect(passage).toHaveText("Tea costs 6");

  await studio.stop("SIGKILL");
  await dropFiles(page, { "hours.txt": "We open at nine." }, "Drop to add to Shop");
  await expect(page.getByText("hours.txt was not added.")).toBeVisible();
  await studio.start();
  const held = latch();
  await page.route("**/documents*", (route) => held.opened.then(() => route.continue()));
  await button(page, "Try again").click();
  await page.evaluate(() => location.reload());
  await expect.poll(() => questions).toBe(3);
  held.open();
  await expect(button(page, "Remove hours.txt")).toBeVisible();
});

test("a second file of one name asks first, also in a narrow window", async ({ page, studio }) => {
  await studio.api("POST", "/knowledge", { name: "Shop", embedding: { type: "keywords" } });
  await page.setViewportSize({ width: 390, height: 800 });
  await page.goto(`${studio.origin}/library/knowledge?collection=Shop`);
  const collection = region(page, "Shop");
  const drop = (text) => dropFiles(page, { "prices.csv": `item,price\n${text}\n` }, "Drop to add to Shop");
  await drop("tea,3");
  await expect(button(collection, "Remove prices.csv")).toBeVisible();
  await drop("rent,900");
  await expect(collection.getByRole("alert")).toContainText("There is a different prices.csv");
  expect(await page.evaluate(findUnreachable)).toEqual([]);
  await button(collection, "Keep both").click();
  await expect(button(collection, "Remove prices (2).csv")).toBeVisible();
  await drop("cake,4");
  await button(collection, "Replace").click();
  await expect(collection).toContainText("prices.csv replaced its earlier version.");
});
