import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { assistant, component, condition, model as modelAt, roundRobin } from "../testing/components";
import { exportJson } from "./canvas-helpers";
import { button, card, dropFile, expect, inspector, region, saved, test } from "./fixtures";

const { resolve } = createRequire(import.meta.url);
const EVERYTHING = resolve("@modelcontextprotocol/server-everything/dist/index.js");

const choose = (page, name) => page.getByRole("menuitem", { name, exact: true }).click();
const showTeam = (page) => page.getByRole("heading", { level: 1 }).getByRole("button").click();
const open = (page, team) => dropFile(page, "team.json", JSON.stringify(team));

async function stored(page) {
  await saved(page);
  const id = new URL(page.url()).pathname.split("/").at(-1);
  return (await (await page.request.get(new URL(`/api/teams/${id}`, page.url()).href)).json()).component;
}

async function expectAccessible(page) {
  await page.evaluate(readFileSync(resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => axe.run(["aside[aria-label=Inspector], section[aria-label=JSON]"]));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
}

const outline = ({ provider, config }) =>
  config.conditions
    ? `${provider.includes("OrTermination") ? "any" : "all"}(${config.conditions.map(outline)})`
    : String(Object.values(config)[0]);

test("names, stop conditions and problems are edited in the inspector", async ({ page, model }) => {
  const participants = [
    assistant("ann", modelAt(model.url), { handoffs: [{ target: "bob" }, { target: "user" }], max_tool_iterations: 0 }),
    assistant("bob", modelAt(model.url), { handoffs: [{ target: "ann" }] }),
  ];
  const termination_condition = condition("SourceMatchTermination", { sources: ["bob"] });
  await open(page, component("autogen_agentchat.teams.Swarm", "team", { participants, termination_condition }));
  const form = inspector(page);

  await button(card(page, "bob"), "bob").click();
  const name = form.getByLabel("Name", { exact: true });
  await name.fill("ann");
  await expect(form).toContainText("A teammate is named “ann”");
  await name.pressSequentially("e");
  await name.clear();
  await name.pressSequentially("user_desk");
  const renamed = (await stored(page)).config;
  expect(renamed.participants.map(({ config }) => [config.name, config.handoffs.map(({ target }) => target)])).toEqual([
    ["ann", ["user_desk", "user"]],
    ["user_desk", ["ann"]],
  ]);
  expect(renamed.termination_condition.config.sources).toEqual(["user_desk"]);

  await form.getByLabel("Instructions").fill("Be brief.");
  await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog").getByRole("textbox")).toBeFocused();
  await page.keyboard.type("Really. ");
  await page.keyboard.press("Escape");
  await expect(form.getByLabel("Instructions")).toHaveText("Really. Be brief.");

  await page.getByRole("button", { name: /\d problems?/ }).click();
  await page.getByRole("dialog", { name: "Problems" }).getByText("must be at least 1").click();
  await expect(form.getByLabel("Tool rounds per turn")).toBeFocused();
  await form.getByLabel("Tool rounds per turn").fill("2");
  await expect(form).not.toContainText("must be at least 1");

  await form.getByRole("button", { name: /^test-model/ }).click();
  await button(form, "Save to the Library").click();
  await page.getByRole("dialog").getByLabel("Name").fill("House model");
  await page.keyboard.press("Enter");
  await button(form, "Unlink").click();
  await button(form, "Back to ann").click();
  await expect(form).not.toContainText("from Library");
  await button(form, "Replace Model").click();
  await choose(page, "House model");
  await button(form, "Back to ann").click();
  await expect(form).toContainText("from Library");

  await showTeam(page);
  await button(form, "Or when…").click();
  await choose(page, "Message limit");
  await form.getByLabel("Messages", { exact: true }).fill("8");
  await button(form, "This, together with…").click();
  await choose(page, "Text is mentioned");
  expect(outline((await stored(page)).config.termination_condition)).toBe("any(user_desk,all(8,TERMINATE))");
  await expectAccessible(page);
  await button(form, "Arrange 8 messages").click();
  await choose(page, "Move out of its group");
  await form.getByRole("radio", { name: "All" }).click();
  expect(outline((await stored(page)).config.termination_condition)).toBe("all(user_desk,TERMINATE,8)");
});

test("a function, an MCP server and an agent are tried, once they are allowed", async ({ page, model }) => {
  test.slow();
  const source_code = "def double(n: int) -> int:\n    return n * 2\n";
  const tools = [component("autogen_core.tools.FunctionTool", "tool", { name: "double", source_code })];
  await open(page, roundRobin([assistant("ann", modelAt(model.url), { tools })]));
  const [form, panel] = [inspector(page), region(page, "Try")];

  await card(page, "ann").getByRole("button", { name: "double" }).click();
  await button(form, "Show what the model sees").click();
  await panel.getByLabel("n", { exact: true }).fill("21");
  await form.getByLabel("Code").fill("def double(n: int)\n    return n\n");
  await expect(form).toContainText("Line 1 does not look like valid Python");
  await form.getByLabel("Code").fill("def double(n: int) -> int:\n    return n * 3\n");
  await button(panel, "Run").click();
  await expect(panel.getByRole("log")).toContainText("63", { timeout: 60_000 });
  await expectAccessible(page);

  await button(card(page, "ann"), "ann").click();
  await button(form, "Try").click();
  await page.keyboard.type("Who are you?\n");
  await expect(page.getByRole("dialog")).toContainText(`127.0.0.1:${model.port}`);
  expect(model.requests).toEqual([]);
  await button(page, "Allow and run").click();
  await expect(panel.getByRole("log")).toContainText("Reply 1.", { timeout: 60_000 });
  model.script = () => ({ text: "Late.", hold: new Promise(() => {}) });
  await button(panel, "Run").click();
  await expect.poll(() => model.requests.length, { timeout: 60_000 }).toBe(2);
  await button(panel, "Stop").click();
  await expect.poll(() => model.requests[1].isClosed).toBe(true);

  await button(form, "Add to Tools").click();
  await choose(page, "MCP server");
  await form.getByLabel("Kind of Server").selectOption("Started by a command (stdio)");
  await form.getByLabel("Command", { exact: true }).fill(process.execPath);
  await form.getByLabel("Arguments").fill(`${EVERYTHING}\nstdio`);
  await button(form, "Add to Environment").click();
  await page.keyboard.type("SHOP_TOKEN");
  await page.keyboard.press("Tab");
  await page.keyboard.type("canary-in-the-form\n");
  await expect(form.getByLabel("Value of Environment 1")).toHaveValue(/^\$\{\w+\}$/);
  await button(form, "List its tools").click();
  await expect(page.getByRole("dialog")).toContainText("outside the sandbox");
  await button(page, "Allow and run").click();
  await panel.getByRole("button", { name: /^get-env/ }).click({ timeout: 60_000 });
  await button(panel, "Run").click();
  await expect(panel.getByRole("log")).toContainText('"SHOP_TOKEN": "[redacted]"', { timeout: 60_000 });
  await expectAccessible(page);
});

test("the JSON view edits both ways, and text that is no team is kept aside", async ({ page, model }) => {
  await open(page, assistant("ann", modelAt(model.url)));
  const view = (name) => page.getByRole("radio", { name, exact: true }).first().click();
  const json = page.getByRole("textbox", { name: "Team JSON" });
  await inspector(page).getByLabel("What it is for").fill("From the form.");
  await view("JSON");
  await expect(json).toContainText('"description": "From the form."');

  await json.getByText('"ann"').click();
  await page.keyboard.press("End");
  await page.keyboard.type('\n"max_tool');
  await expect(page.getByRole("option", { name: /max_tool_iterations/ })).toContainText("Tool rounds per turn");
  await page.getByRole("option", { name: /max_tool_iterations/ }).click();
  await page.keyboard.press("Backspace");
  await page.keyboard.type("0");
  await expect(json.locator(".cm-lintRange-error")).toHaveText("0");
  await page.getByRole("button", { name: "1 problem" }).click();
  await page.getByRole("dialog", { name: "Problems" }).getByText("must be at least 1").click();
  await expect(json).toBeFocused();
  await page.keyboard.type("4");
  const team = await stored(page);
  expect(team.config.max_tool_iterations).toBe(4);
  await expectAccessible(page);

  await json.fill('{"provider": "half typed');
  await expect(region(page, "JSON")).toContainText("Not applied. This text is not valid JSON");
  await view("Canvas");
  await expect(page.getByText("Your JSON was not applied.")).toBeVisible();
  expect(await stored(page)).toEqual(team);
  await inspector(page).getByLabel("What it is for").fill("Changed meanwhile.");
  await saved(page);
  await page.reload();
  await view("JSON");
  await expect(json).toContainText("half typed");
  await json.fill(JSON.stringify(team));
  await expect(region(page, "JSON")).toContainText("The team has changed since");
  await button(page, "Discard this text").click();
  await expect(json).toContainText("Changed meanwhile.");
});

test("a model's form words its choices as the dialog does, and Export lists its warnings", async ({
  page,
  studio,
  model,
}) => {
  const members = [
    assistant("ann", modelAt(model.url, { model: "seer", api_key: "a-written-key" })),
    assistant("bob", modelAt(model.url)),
  ];
  const { id } = await studio.api("POST", "/teams", { component: roundRobin(members) });
  await page.goto(`${studio.origin}/teams/${id}`);
  await card(page, "ann").getByRole("button", { name: "seer" }).click();
  await expect(inspector(page).getByLabel("Sees images").locator("option")).toHaveText(["Automatic", "Yes", "No"]);

  await exportJson(page);
  await button(page, "Show them").click();
  const warnings = page.getByRole("dialog", { name: /^Exported / }).getByRole("listitem");
  await expect(warnings).toContainText([/Python wants a key/, /api_key/]);
});
