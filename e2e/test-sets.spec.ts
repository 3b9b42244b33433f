import { assistant, calculator, model as modelAt, roundRobin } from "../testing/components";
import { button, card, downloaded, dropFiles, expect, inspector, said, saved, send, test } from "./fixtures";

const cell = (page, column, number) => page.getByRole("textbox", { name: `${column} of case ${number}`, exact: true });
const panel = (page) => page.getByRole("complementary", { name: "Case" });

test("a test set is typed, pasted, dropped and taken from a session, and no edit is lost", async ({
  page,
  studio,
  model,
  context,
}) => {
  model.script = ({ messages }) =>
    messages.at(-1).role === "tool" ? "It is 42." : { calls: [["calculator", { expression: "6 * 7" }]] };
  const agent = assistant("ann", modelAt(model.url), { tools: [calculator()], reflect_on_tool_use: true });
  const inputs = { properties: { plan: { type: "string", default: "free" } } };
  const team = await studio.api("POST", "/teams", {
    component: { ...roundRobin([agent]), teamwright: { inputs } },
    trust: true,
  });
  const stored = async () => {
    const [set] = (await studio.api("GET", `/teams/${team.id}/test-sets`)).items;
    return (await studio.api("GET", `/test-sets/${set.id}/cases`)).items.map((one) => one.case);
  };

  await test.step("the tab opens with the builder's last edit saved", async () => {
    await page.goto(`${studio.origin}/teams/${team.id}`);
    await button(card(page, "ann"), "ann").click();
    await inspector(page).getByLabel("What it is for").fill("Does sums.");
    await page.getByRole("link", { name: "Evaluate" }).click();
    await button(page, "Create a test set").click();
    expect(JSON.stringify(await studio.api("GET", `/teams/${team.id}`))).toContain("Does sums.");
    await page.getByLabel("Name").fill("Sums");
    await page.keyboard.press("Enter");
  });

  await test.step("cases are typed, and their checks need no JSON", async () => {
    await button(page, "Add a case").click();
    await expect(cell(page, "Task", 1)).toBeFocused();
    for (const text of ["Six sevens?", "pro"]) {
      await page.keyboard.type(text);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type("42\nHello");
    await button(panel(page), "Add a check").click();
    await panel(page).getByLabel("Kind of check").selectOption("Does not call a tool");
    await button(panel(page), "Only with expression").click();
    await panel(page).getByLabel("Argument expression", { exact: true }).fill("1 + 1");
    await saved(page);
    expect(await stored()).toEqual([
      { task: "Six sevens?", inputs: { plan: "pro" }, checks: [{ type: "holds", text: "42" }] },
      { task: "Hello", checks: [{ type: "tool", name: "calculator", arguments: { expression: "1 + 1" }, not: true }] },
    ]);
  });

  await test.step("a deleted case comes back in its place", async () => {
    await cell(page, "Task", 2).press("ArrowUp");
    await button(panel(page), "Delete the case").click();
    await expect.poll(stored).toHaveLength(1);
    await button(page, "Undo").click();
    await expect.poll(stored).toMatchObject([{ task: "Six sevens?" }, { task: "Hello" }]);
  });

  await test.step("a file and pasted rows are shown before they are added", async () => {
    const csv = "question,answer,owner\nTwo twos?,4,bob\n,9,bob\n";
    await dropFiles(page, { "more.csv": csv }, "Drop to add cases");
    await expect(page.getByRole("region", { name: "Columns" })).toContainText("ownerIgnored");
    await expect(page.getByRole("list", { name: "Problems" })).toContainText(/row 3/i);
    expect(await stored()).toHaveLength(2);
    await button(page, "Add 1 case").click();
    await expect(page.getByRole("dialog")).toBeHidden();
    await cell(page, "Task", 3).evaluate((target) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", "task\texpected\nThree threes?\t9");
      target.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    });
    await button(page, "Add 1 case").click();
    await expect(cell(page, "Expected", 4)).toHaveValue("9");
  });

  await test.step("an edit outlives its tab while the studio cannot be reached, and meets another's", async () => {
    const address = page.url();
    const other = await context.newPage();
    await other.goto(address);
    await expect(cell(other, "Task", 2)).toHaveValue("Hello");
    await other.route("**/*", (route) => route.abort());
    await cell(other, "Task", 2).fill("Hello from there");
    await expect(other.getByText("Your edits are kept in this browser")).toBeVisible();
    await cell(page, "Task", 2).fill("Hello from here");
    await saved(page);
    await other.goto("about:blank");
    await other.unroute("**/*");
    await other.goto(address);
    await expect(cell(page, "Task", 5)).toHaveValue("Hello from there");
    await expect(cell(page, "Task", 2)).toHaveValue("Hello from here");
    await other.close();
  });

  await test.step("a session's message becomes a case", async () => {
    const session = await studio.api("POST", "/sessions", { teamId: team.id, inputs: { plan: "gold" } });
    await studio.finished(await studio.run(session.id, "Six sevens?"));
    await page.goto(`${studio.origin}/sessions/${session.id}`);
    await send(page, "Once more.");
    await said(page, "ann").nth(1).getByText("It is 42.").hover();
    await button(said(page, "ann").nth(1), "Add to test set").last().click();
    await expect(page.getByRole("dialog")).toContainText("With what the team remembered, 1 input, and 1 tool result.");
    await page.getByRole("button", { name: /^Calls calculator/ }).click();
    await button(page, "Add").click();
    await page.locator("[data-sonner-toast]").getByRole("button", { name: "Open" }).click();
    await expect(panel(page).getByLabel("Task")).toHaveValue("Once more.");
    await expect(panel(page).getByLabel("Result")).toHaveValue("42");
  });

  await test.step("the set is exported, and deleted", async () => {
    await button(page, "More about this test set").click();
    const lines = await downloaded(page, () => page.getByRole("menuitem", { name: "Export as JSONL" }).click());
    expect(lines.trim().split("\n")).toHaveLength(6);
    await button(page, "More about this test set").click();
    await page.getByRole("menuitem", { name: "Delete" }).click();
    await button(page, "Delete").click();
    await expect(button(page, "Create a test set")).toBeVisible();
  });
});
