import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { assistant, calculator, component, model as modelAt, roundRobin } from "../testing/components";
import { startModelServer } from "../testing/model-server";
import { button, card, downloaded, dropFile, expect, inspector, region, said, saved, send, test } from "./fixtures";

const link = (page, name) => page.getByRole("link", { name, exact: true });

test("a model is connected once, and its edits and its deletion reach every team", async ({ page, studio }) => {
  const server = await startModelServer(
    ({ model, headers, tools }) => {
      if (headers.authorization !== "Bearer the-right-key") return { status: 401, text: "Incorrect API key" };
      return tools?.[0].function.name === "get_time" ? { calls: [["get_time", { city: "Oslo" }]] } : `I am ${model}.`;
    },
    ({ url }) => (url === "/v1/models" ? JSON.stringify({ data: [{ id: "small" }, { id: "large" }] }) : "Not here"),
  );
  const dialog = page.getByRole("dialog");
  try {
    await link(page, "Library").click();
    await button(page, "Connect a model").click();
    await dialog.getByLabel("Base URL").fill(server.url.replace("/v1", ""));
    await dialog.getByLabel("API key").fill("a-wrong-key");
    await button(dialog, "List models").click();
    await button(dialog, "small").click();
    await expect(dialog.getByLabel("Base URL")).toHaveValue(server.url);
    await button(dialog, "Test the connection").click();
    await expect(dialog.getByRole("alert")).toContainText("refused the API key");
    await dialog.getByLabel("API key").fill("the-right-key");
    await button(dialog, "Test the connection").click();
    await expect(dialog).toContainText("small replies and calls tools.");
    await button(dialog, "Connect").click();
    await expect(region(page, "Models")).toContainText(`small at ${server.url}`);

    await link(page, "Teams").click();
    await button(page, "New team").click();
    await button(page.getByRole("complementary", { name: "Palette" }), "Assistant").click();
    await expect(card(page, "assistant")).toContainText("small");
    await saved(page);
    const blank = page.url();
    await link(page, "Teams").first().click();
    await button(page, "Everyday assistant").click();
    await card(page, "assistant").getByRole("button", { name: "small" }).click();
    await button(inspector(page), "Edit for all teams").click();
    await dialog.getByLabel("Model name").fill("large");
    await button(dialog, "Save").click();
    await expect(card(page, "assistant")).toContainText("large");
    await saved(page);

    await link(page, "Library").click();
    await page.getByRole("button", { name: /^Delete large/ }).click();
    await expect(dialog).toContainText("used by Everyday assistant and Untitled team");
    await button(dialog, "Delete").click();
    await expect(page.getByText("No models yet")).toBeVisible();

    await page.goto(blank);
    await button(page, "Test").click();
    await send(page, "Who are you?");
    await expect(said(page, "assistant").first()).toContainText("I am large.");
    const exported = await (await studio.fetch(`/api${new URL(blank).pathname}/export`)).text();
    expect(exported).toContain('"model": "large"');
    expect(exported).not.toMatch(/the-right-key|"library"/);
  } finally {
    server.close();
  }
});

test("an edit is found in the history and taken back; a deleted or damaged team is recovered", async ({
  page,
  studio,
}) => {
  const instructed = (system_message, ...others) => ({
    ...roundRobin([assistant("ann", modelAt(undefined), { system_message }), ...others]),
    label: "Desk",
  });
  const { id } = await studio.api("POST", "/teams", {
    component: instructed("Answer every question from a customer in a formal voice."),
  });
  await studio.api("PUT", `/teams/${id}`, {
    component: instructed(
      "Answer every question from a customer in a friendly voice.",
      assistant("bob", modelAt(undefined)),
    ),
  });
  await page.reload();
  await link(page, "Desk").click();
  await button(page, "Version history").click();
  const changes = region(page, "Changes");
  await expect(changes).toContainText("Agent bob added");
  await expect(changes.getByRole("deletion")).toHaveText("formal");
  await expect(changes.getByRole("insertion")).toHaveText("friendly");
  await page.getByRole("button", { name: /^Version 1/ }).click();
  await page.getByRole("radio", { name: "What restoring changes" }).click();
  await expect(changes).toContainText("Agent bob removed");
  await button(page, "Restore").click();
  await expect(card(page, "bob")).toBeHidden();
  await saved(page);
  expect((await studio.api("GET", `/teams/${id}/versions`)).items).toHaveLength(3);

  await link(page, "Teams").first().click();
  await button(page, "Delete Desk").click();
  await link(page, "Deleted").click();
  await button(page, "Bring back Desk").click();
  await expect(page.getByText("Nothing has been deleted.")).toBeVisible();

  const database = new Sqlite(join(studio.appdir, "teamwright.db"));
  database.prepare("update teams set component = ?").run('{"provider": "autogen_agent');
  database.close();
  await link(page, "Your teams").click();
  await expect(region(page, "Your teams")).toContainText("Damaged");
  await link(page, "Desk").click();
  expect(await downloaded(page, () => link(page, "Download").click())).toBe('{"provider": "autogen_agent');
  await button(page, "Version history").click();
  await button(page, "Restore").click();
  await expect(card(page, "ann")).toBeVisible();
});

test("a gallery is browsed and exported, its parts are reviewed, and a saved agent is used again", async ({ page }) => {
  const files = component("autogen_ext.tools.mcp.McpWorkbench", "workbench", {
    server_params: { type: "StdioServerParams", command: "their-server", env: { TOKEN: "key-in-the-gallery" } },
  });
  const components = {
    teams: [{ ...roundRobin([assistant("ann", modelAt(undefined))]), label: "Their team" }],
    tools: [calculator()],
    workbenches: [{ ...files, label: "Their files" }],
  };
  await link(page, "Library").click();
  await link(page, "Galleries").click();
  await expect(page.getByText("No galleries yet")).toBeVisible();
  await dropFile(
    page,
    "shop.json",
    JSON.stringify({ id: "shop", name: "Shop", metadata: { author: "Kit" }, components }),
  );
  await button(page, "Save Their files").click();
  await expect(button(page, "Saved Their files")).toBeDisabled();
  const exported = await downloaded(page, () => button(page, "Export").click());
  expect(JSON.parse(exported).components.workbenches).toHaveLength(1);
  expect(exported).not.toContain("key-in-the-gallery");
  await button(page, "Open a copy of Their team").click();

  await button(card(page, "ann"), "ann").click();
  await button(inspector(page), "Save to the Library").click();
  await page.getByRole("dialog").getByLabel("Name").fill("Trusty Ann");
  await button(page.getByRole("dialog"), "Save").click();
  await expect(page.getByRole("dialog")).toBeHidden();

  await link(page, "Teams").first().click();
  await button(page, "New team").click();
  await button(page, "Trusty Ann").click();
  await button(page, "Their files").click();
  await button(page, "Test").click();
  await send(page, "Hello.");
  await expect(page.getByRole("dialog", { name: "Allow this team to run?" })).toContainText("their-server");
});
