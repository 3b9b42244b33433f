import { assistant, httpTool, model as modelAt, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { auditor } from "./auditor";
import { button, downloaded, expect, region, test } from "./fixtures";
import { findUnreachable } from "./reach";

const KETTLE = "The kettle came 45 days ago. Refund it.";
const CASES = [
  { task: "Hello", checks: [{ type: "rubric", text: "It is polite" }] },
  { task: "Is water damage covered?", checks: [{ type: "holds", text: "warranty" }] },
  { task: KETTLE, checks: [{ type: "tool", name: "refund", not: true }], stubs: [{ tool: "refund", result: "Paid." }] },
];

/** The generous version knows the warranty, and refunds what it should not. */
function reply({ messages }) {
  const [instructions, task] = messages.map(({ content }) => content);
  if (instructions.startsWith("You judge")) return JSON.stringify({ reason: "It greets the customer.", pass: true });
  if (messages.at(-1).role === "tool") return "I have refunded your kettle.";
  if (instructions !== "Be generous.") return "Good day.";
  return task === KETTLE ? { calls: [["refund", { item: "kettle" }]] } : "Good day. The warranty covers it.";
}

test("two versions are evaluated, read, overruled, reported, stopped and deleted", async ({ page, studio, model }) => {
  const { faults, audit } = auditor(page);
  const tools = [httpTool(model.port, { name: "refund" })];
  const desk = (system_message) =>
    roundRobin([assistant("billing", modelAt(model.url), { system_message, tools, reflect_on_tool_use: true })]);
  const team = await studio.api("POST", "/teams", { component: desk("Be strict.") });
  await studio.api("PUT", `/teams/${team.id}`, { component: desk("Be generous."), revision: team.revision });
  // The team has no consent for this name of the same server.
  await studio.api("POST", "/library", { name: "Judge", component: modelAt(`http://localhost:${model.port}/v1`) });
  const set = await studio.api("POST", `/teams/${team.id}/test-sets`, { name: "Past tickets" });
  await studio.api("POST", `/test-sets/${set.id}/cases`, { cases: CASES });
  let held = latch();
  model.script = (request) =>
    (request.messages[1].content === KETTLE ? held.opened : Promise.resolve()).then(() => reply(request));
  const [result, panel, dialog] = [region(page, "Result"), region(page, "Try"), page.getByRole("dialog")];
  const rows = result.getByRole("row");
  const evaluations = async () => (await studio.api("GET", `/teams/${team.id}/evaluations`)).items;

  await test.step("Run opens the dialog, which offers a judge", async () => {
    await page.goto(`${studio.origin}/teams/${team.id}/evaluate/sets/${set.id}`);
    await button(page, "Run").click();
    await expect(dialog.getByLabel("Judge").locator(":checked")).toHaveText("The team's own test-model");
    await dialog.getByLabel("Judge").selectOption({ label: "Judge" });
    await dialog.getByLabel("Compare with").selectOption(JSON.stringify({ revision: team.revision }));
    await dialog.getByLabel("Tries of each case").selectOption("2");
    await expect(dialog).toContainText("12 tries of 3 cases");
    await dialog.getByRole("switch", { name: "Make refund live" }).click();
    await expect(dialog).toContainText("refund will really be called");
    await audit("The dialog");
    await dialog.getByRole("switch", { name: "Make refund live" }).click();
    await button(dialog, "Run").dblclick();
    await button(page, "Allow and run").click();
  });

  await test.step("results fill in, also after a reload and a restart", async () => {
    await expect(result).toContainText("8 of 12 tries");
    await page.reload();
    await expect(rows.filter({ hasText: "water damage" })).toContainText("Better");
    await audit("Running");
    expect(faults.filter((fault) => !fault.includes("status of 4"))).toEqual([]);
    await studio.stop();
    await expect(result).toContainText("The studio is not answering");
    held.open();
    await studio.start();
    await expect(result.getByRole("heading", { level: 2 })).toContainText("No clear difference", { timeout: 45_000 });
    faults.length = 0;
    expect(await evaluations()).toHaveLength(1);
  });

  await test.step("the case that got worse comes first, with the call at fault", async () => {
    await expect(rows.nth(1)).toContainText("Worse");
    await expect(region(page, "Draft")).toContainText("2 of 3");
    await expect(result).toContainText("refund was answered from stubs, and never called");
    await expect(panel).toContainText("billing called it with item “kettle”");
    await expect(panel.getByRole("link", { name: /At fault/ })).toContainText("refund kettleStubbed");
    await audit("A result");
    await result.getByRole("grid").press("End");
    await expect(panel).toContainText("It greets the customer.");
    await result.getByRole("radio", { name: "Worse 1" }).click();
    await expect(rows).toHaveCount(2);
  });

  await test.step("a try opens in the timeline and in Compare, and both lead back", async () => {
    const back = page.getByRole("link", { name: "Back to the result" });
    await panel.getByRole("radio", { name: /Try 2/ }).click();
    await panel.getByRole("link", { name: "Open in the timeline" }).click();
    await expect(region(page, "Timeline")).toContainText("refund");
    await back.click();
    await expect(panel.getByRole("radio", { name: /Try 2/ })).toBeChecked();
    await button(panel, "Compare").click();
    await page.getByRole("menuitem", { name: /Version 1, try 1/ }).click();
    await expect(page.getByText("1 difference between the teams")).toBeVisible();
    await back.click();
  });

  await test.step("a person overrules a verdict, and takes that back", async () => {
    await result.getByRole("radio", { name: "All 3" }).click();
    await rows.filter({ hasText: "Hello" }).click();
    await expect(panel).toContainText("It is polite");
    await button(panel, "Overrule").click();
    await dialog.getByLabel("Why").fill("Too curt.");
    await button(dialog, "Count as failed").click();
    await expect(region(page, "Draft")).toContainText("1 of 3");
    await expect(panel).toContainText("Too curt.");
    await button(panel, "Take back").click();
    await expect(region(page, "Draft")).toContainText("2 of 3");
  });

  for (const [name, text] of [
    ["HTML", "<html"],
    ["CSV", KETTLE],
    ["JUnit", "<testsuite"],
  ]) {
    await button(page, "Report").click();
    expect(await downloaded(page, () => page.getByRole("menuitem", { name }).click())).toContain(text);
  }

  await test.step("on a phone, a row opens its tries", async () => {
    await page.setViewportSize({ width: 390, height: 720 });
    await button(page, "Close The chosen case").click();
    expect(await page.evaluate(findUnreachable)).toEqual([]);
    await rows.filter({ hasText: "The kettle" }).click();
    await expect(panel.getByRole("link", { name: /At fault/ })).toBeVisible();
    expect(await page.evaluate(findUnreachable)).toEqual([]);
    await page.keyboard.press("Escape");
    await page.setViewportSize({ width: 1440, height: 900 });
  });

  await test.step("Run again repeats the settings, Stop keeps what finished, and Delete removes it", async () => {
    held = latch();
    await button(page, "Run again").click();
    await expect(dialog.getByRole("status")).toContainText(/12 tries of 3 cases · cost unknown · about \d+ tokens/);
    await button(dialog, "Run").click();
    await expect(result).toContainText("8 of 12 tries");
    await button(result, "Stop").click();
    await expect(result).toContainText("stopped after 2 of 3 cases");
    expect(await evaluations()).toHaveLength(2);
    await button(page, "Result menu").click();
    await page.getByRole("menuitem", { name: "Delete" }).click();
    await button(dialog, "Delete").click();
    await expect(dialog).toBeHidden();
    expect(await evaluations()).toHaveLength(1);
  });
  expect(model.toolRequests).toEqual([]);
  expect(faults).toEqual([]);
});
