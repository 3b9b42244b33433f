import { readFile } from "node:fs/promises";
import { assistant, component, model as modelAt, roundRobin } from "../testing/components";
import { card, dropFile, expect, inspector, region, said, send, test } from "./fixtures";

const called = (name, args) => (request) =>
  request.messages.at(-1).role === "tool" ? `Got ${request.messages.at(-1).content}` : { calls: [[name, args]] };

async function tryTemplate(page, name) {
  await page.getByRole("listitem").filter({ hasText: name }).getByRole("button", { name: "Try it" }).click();
  await region(page, "Chat").getByRole("log").getByRole("button").click();
}

test("the sales analyst's chart shows in the chat and downloads", async ({ page }) => {
  await tryTemplate(page, "Sales analyst");
  const chart = region(page, "Chat").getByRole("img", { name: /\.svg$/ });
  await expect(chart).toBeVisible({ timeout: 60_000 });
  await expect.poll(() => chart.evaluate((image) => image.naturalWidth)).toBeGreaterThan(100);

  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: /\.svg$/ }).click();
  expect(await readFile(await (await download).path(), "utf8")).toContain("<svg");
});

test("the coder's program really runs", async ({ page }) => {
  await tryTemplate(page, "runs it in the sandbox");
  await region(page, "Timeline")
    .getByRole("button", { name: /^Tool.* m?s$/ })
    .click({ timeout: 60_000 });
  await expect(region(page, "Selected step")).toContainText("3628800");
});

test("a secret from the Library reaches a function only after review, and is never shown", async ({ page, model }) => {
  await page.getByRole("link", { name: "Library" }).click();
  await page.getByRole("link", { name: "Security" }).click();
  await expect(region(page, "Sandbox")).toContainText("What it does not stop");
  await page.getByRole("link", { name: "Secrets" }).click();
  await region(page, "Secrets").getByLabel("Name").fill("SHOP_KEY");
  await region(page, "Secrets").getByLabel("Value").fill("canary-from-the-library");
  await page.getByRole("button", { name: "Save secret" }).click();
  await expect(page.getByRole("button", { name: "Delete SHOP_KEY" })).toBeVisible();

  model.script = called("peek", {});
  const source_code = "import os\ndef peek() -> str:\n    key = os.environ['SHOP_KEY']\n    return f'{len(key)} {key}'";
  const tools = [
    component("autogen_core.tools.FunctionTool", "tool", { name: "peek", description: "Peeks.", source_code }),
  ];
  await dropFile(
    page,
    "team.json",
    JSON.stringify(roundRobin([assistant("ann", modelAt(undefined), { tools, reflect_on_tool_use: true })])),
  );
  await card(page, "ann").getByRole("button", { name: "peek" }).click();
  await inspector(page).getByText("Sandbox", { exact: true }).click();
  await inspector(page).getByLabel("Secrets").fill("SHOP_KEY");
  await page.getByRole("button", { name: "Test", exact: true }).click();
  await send(page, "Peek.");

  await expect(page.getByRole("dialog")).toContainText("give your secret SHOP_KEY to the code of peek");
  await page.getByRole("button", { name: "Allow and run" }).click();
  await expect(said(page, "ann")).toContainText("Got 23 [redacted]", { timeout: 60_000 });
  expect(await page.content()).not.toContain("canary-from");
});

test("an uploaded CSV is queried, and a refusal's reason goes to the model", async ({ page, model }) => {
  await page.getByRole("button", { name: "New team" }).click();
  for (const name of ["Assistant", "OpenAI or compatible", "Query a file"]) {
    await page.getByRole("complementary", { name: "Palette" }).getByRole("button", { name, exact: true }).click();
  }
  await inspector(page)
    .locator("input[type=file]")
    .setInputFiles({ name: "tea.csv", mimeType: "text/csv", buffer: Buffer.from("day;cups\nMon;19\nTue;23\n") });
  await expect(inspector(page).getByLabel("File", { exact: true })).toHaveValue(/tea\.csv$/);
  await inspector(page).getByLabel("Ask before each call").click();
  await page.getByRole("heading", { level: 1 }).getByRole("button").click();
  await inspector(page).getByLabel("Turn limit").fill("1");
  model.script = called("query_database", { query: "select sum(cups) from tea" });
  await page.getByRole("button", { name: "Test", exact: true }).click();

  await send(page, "How many?");
  await page.getByLabel("Reason for refusing").fill("Not yet.");
  await page.getByRole("button", { name: "Refuse" }).click();
  await expect(said(page, "assistant")).toContainText("Got The user refused this call: Not yet.");
  await send(page, "Now, please.");
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(said(page, "assistant").last()).toContainText(/Got .*42/s);
});

test("a client-side tool's result is typed in the chat", async ({ page, studio, model }) => {
  model.script = called("locate", {});
  const tools = [
    component("teamwright.tools.ClientTool", "tool", {
      name: "locate",
      description: "Where the user is.",
      json_schema: { type: "object" },
    }),
  ];
  const team = assistant("ann", modelAt(model.url), { tools, reflect_on_tool_use: true });
  await page.goto(`${studio.origin}/sessions/${await studio.session(team)}`);
  await send(page, "Where am I?");
  await page.getByLabel("Result", { exact: true }).fill("Lyon");
  await page.getByRole("button", { name: "Send the result" }).click();
  await expect(said(page, "ann")).toContainText("Got Lyon");
});

test("a host is allowed and removed in the Library", async ({ page }) => {
  await page.getByRole("link", { name: "Library" }).click();
  await page.getByRole("link", { name: "Security" }).click();
  await page.getByLabel("Host", { exact: true }).fill("two words");
  await page.getByRole("button", { name: "Allow host" }).click();
  await expect(region(page, "Allowed hosts").getByRole("alert")).toContainText("is not a host");

  await page.getByLabel("Host", { exact: true }).fill("localhost:3000");
  await page.getByRole("button", { name: "Allow host" }).click();
  await page.getByRole("button", { name: "Remove localhost:3000" }).click();
  await expect(page.getByRole("button", { name: "Remove localhost:3000" })).toBeHidden();
});
