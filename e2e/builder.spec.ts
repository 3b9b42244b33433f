import { assistant, component, model as modelAt, roundRobin } from "../testing/components";
import { entry, exportJson, storedTeam } from "./canvas-helpers";
import { card, drag, dropFile, expect, inspector, region, said, send, test } from "./fixtures";

test("a team is built from blank by dragging, and its instructions reach the model", async ({ page, model }) => {
  model.script = (_request, count) =>
    count === 1 ? { calls: [["calculator", { expression: "6 * 7" }]] } : `Reply ${count}.`;
  await page.getByRole("button", { name: "New team" }).click();
  const canvas = region(page, "Canvas");
  await expect(canvas.getByText("Drag an agent here")).toBeVisible();

  await drag(page, entry(page, "Assistant"), canvas, [0.3, 0.5]);
  await drag(page, entry(page, "Assistant"), canvas, [0.7, 0.5]);
  await expect(card(page, "assistant_2")).toContainText("needs a model");
  await drag(page, entry(page, "OpenAI or compatible"), card(page, "assistant"));
  await inspector(page).getByLabel("Model name").fill("dragged-model");
  await drag(page, entry(page, "Calculator"), card(page, "assistant"));
  await drag(page, entry(page, "Message limit"), canvas, [0.5, 0.8]);
  await inspector(page).getByLabel("Messages", { exact: true }).fill("3");
  await card(page, "assistant").getByRole("button", { name: "assistant", exact: true }).click();
  await inspector(page).getByLabel("Instructions").fill("Answer like a <b>lighthouse</b> keeper.");

  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "What is six times seven?");
  await expect(said(page, "assistant_2")).toContainText("Reply 3.");
  await expect(region(page, "Chat")).toContainText("Maximum number of messages 3 reached");

  const [first, reflection, second] = model.requests;
  expect(first).toMatchObject({ model: "dragged-model", stream: true, tools: [{ function: { name: "calculator" } }] });
  expect(first.messages[0]).toEqual({ role: "system", content: "Answer like a <b>lighthouse</b> keeper." });
  expect(reflection.messages.at(-1)).toMatchObject({ role: "tool", content: "42" });
  expect(second.model).toBe("dragged-model");
  await region(page, "Timeline")
    .getByRole("button", { name: /^Model/ })
    .first()
    .click();
  await expect(region(page, "Selected step")).toContainText("Answer like a <b>lighthouse</b> keeper.");
});

test("a drop that makes no sense says why, and changes nothing", async ({ page }) => {
  await page.getByRole("button", { name: "New team" }).click();
  await drag(page, entry(page, "Calculator"), region(page, "Canvas"));
  await expect(page.getByText("Drop a tool on an assistant.")).toBeVisible();
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
});

test("a dropped file with version 1 agents appears on the canvas and runs", async ({ page, model }) => {
  const agents = ["scout", "guide"].map((name) => ({
    ...assistant(name, modelAt(undefined, { model: "gpt-4" }), { tools: [] }),
    component_version: 1,
  }));
  await dropFile(page, "trip.json", JSON.stringify(roundRobin(agents)));
  await expect(card(page, "scout")).toBeVisible();
  await expect(page.getByText("updated to version 2")).toBeVisible();

  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "Plan a day in Lyon.");
  await expect(said(page, "guide")).toContainText("Reply 2.");
  expect(model.requests[1].messages.map(({ content }) => content)).toEqual(["Plan a day in Lyon.", "Reply 1."]);
});

test("a file that names its own server is reviewed once before it runs", async ({ page, model }) => {
  await dropFile(page, "team.json", JSON.stringify(roundRobin([assistant("ann", modelAt(model.url))])));
  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "One.");
  await expect(page.getByRole("dialog")).toContainText(`contact ${new URL(model.url).origin}`);
  expect(model.requests).toEqual([]);

  await page.getByRole("button", { name: "Allow and run" }).click();
  await expect(said(page, "ann")).toContainText("Reply 1.");
  await send(page, "Two.");
  await expect(said(page, "ann").last()).toContainText("Reply 2.");
});

test("an export, imported again, is the same document, with its positions and without its key", async ({
  page,
  model,
  studio,
}) => {
  const agents = ["ann", "bob"].map((name) => assistant(name, modelAt(model.url, { api_key: "literal-key-in-file" })));
  await dropFile(
    page,
    "team.json",
    JSON.stringify({ ...roundRobin(agents), label: "Pair", vendor_note: { kept: true } }),
  );
  await drag(page, card(page, "bob").getByRole("button", { name: "bob" }), region(page, "Canvas"), [0.6, 0.75]);
  await expect(page.getByRole("button", { name: "Undo" })).toBeEnabled();
  const original = await storedTeam(page, studio);
  expect(original.config.participants[1].teamwright.position.y).toBeGreaterThan(100);

  const exported = await exportJson(page);
  expect(exported).not.toContain("literal-key-in-file");
  const firstUrl = page.url();
  await dropFile(page, "again.json", exported);
  await expect(page).not.toHaveURL(firstUrl);
  expect(await storedTeam(page, studio)).toEqual(original);
});

test("a kind that cannot run is drawn, named as such and kept", async ({ page }) => {
  const stranger = component("acme.agents.Oracle", "agent", { name: "stranger", depth: 3 });
  const hosted = component("autogen_ext.agents.openai.OpenAIAgent", "agent", { name: "hosted", model: "gpt-4.1" });
  await dropFile(page, "team.json", JSON.stringify(roundRobin([stranger, hosted])));
  await expect(card(page, "stranger")).toContainText("not known here");
  await expect(card(page, "hosted")).toContainText("not yet runnable");
  expect(JSON.parse(await exportJson(page)).config.participants[0]).toEqual(stranger);
});

test("a broken file gives its cause and remedy, and imports nothing", async ({ page, studio }) => {
  await dropFile(page, "broken.json", '{\n  "provider": "x",\n  "config": {');
  await expect(page.getByText(/broken\.json .*line 3.*; /)).toBeVisible();
  expect((await studio.api("GET", "/teams")).items).toEqual([]);
});

test("an edit made while the studio is down survives a reload", async ({ page, studio }) => {
  await page.getByRole("button", { name: "New team" }).click();
  await expect(inspector(page).getByLabel("Title")).toBeVisible();
  await studio.stop();
  await inspector(page).getByLabel("Title").fill("Kept title");
  await expect(page.getByText("The studio is not answering")).toBeVisible();

  const address = page.url();
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto("about:blank");
  await studio.start();
  await page.goto(address);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Kept title");
  await expect.poll(async () => (await storedTeam(page, studio)).label).toBe("Kept title");
});

test("a stale tab does not overwrite a newer save silently", async ({ page, studio }) => {
  await page.getByRole("button", { name: "New team" }).click();
  await expect(inspector(page).getByLabel("Title")).toBeVisible();
  const theirs = { ...(await storedTeam(page, studio)), label: "Theirs" };
  await studio.api("PUT", new URL(page.url()).pathname, { component: theirs });

  await inspector(page).getByLabel("Title").fill("Mine");
  await page.getByRole("button", { name: "Load that version" }).click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Theirs");
  await page.getByRole("button", { name: "Undo" }).click();
  await expect.poll(async () => (await storedTeam(page, studio)).label).toBe("Mine");
});

test("a key typed in the inspector moves to the secret store", async ({ page, model, studio }) => {
  await page.getByRole("button", { name: "Everyday assistant" }).click();
  await card(page, "assistant").getByRole("button", { name: "gpt-6-luna" }).click();
  await inspector(page).getByLabel("API key").fill("key-typed-in-the-form");
  await page.keyboard.press("Enter");
  await expect(inspector(page)).toContainText(/Secret API_KEY_\w+/);
  expect(JSON.stringify(await storedTeam(page, studio))).not.toContain("key-typed");

  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "Hello.");
  await expect(said(page, "assistant")).toContainText("Reply 1.");
  expect(model.requests[0].headers.authorization).toBe("Bearer key-typed-in-the-form");
});

test("parts are added from the keyboard, and the list shows an edit made just before leaving", async ({ page }) => {
  await page.getByRole("button", { name: "New team" }).click();
  await expect(page.getByText("Drag an agent here")).toBeVisible();
  for (const query of ["assist", "openai", "clock"]) {
    await page.keyboard.press("/");
    await page.keyboard.type(query);
    await page.keyboard.press("Enter");
  }
  await expect(card(page, "assistant").getByRole("button")).toHaveText(["assistant", "gpt-6-luna", "clock"]);

  await page.getByRole("heading", { level: 1 }).getByRole("button").click();
  await inspector(page).getByLabel("Title").fill("Timekeeper");
  await page.getByRole("main").getByRole("link", { name: "Teams" }).click();
  await expect(page.getByRole("link", { name: "Timekeeper" })).toBeVisible();
});
