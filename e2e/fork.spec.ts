import { referenceTo } from "../lib/config/secrets/references";
import { assistant, calculator, httpTool, model as modelAt, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { asked, expect, region, said, send, test } from "./fixtures";

const messagesOf = (page, letter) => region(page, "Messages").getByRole("group", { name: `Run ${letter}` });
const steps = (page) => region(page, "Timeline").getByRole("list", { name: "Steps" }).getByRole("button");

function desk(url, policy, fields = {}) {
  const agent = (name, system_message) => assistant(name, modelAt(url), { system_message, model_client_stream: true });
  return { ...roundRobin([agent("triage", "Sort the request."), agent("billing", policy)]), label: "Desk", ...fields };
}

function answerByPolicy({ messages: [{ content }] }) {
  if (content.startsWith("Sort")) return "This is for billing.";
  return content.includes("Never") ? "We will not refund the kettle." : "We will refund the kettle.";
}

test("a fork with an edited prompt pays only for what is new, and is compared with its original", async ({
  page,
  studio,
  model,
}) => {
  model.script = answerByPolicy;
  await studio.api("PUT", "/prices", { model: "test-model", input: 1000, output: 1000 });
  const original = `${studio.origin}/sessions/${await studio.session(desk(model.url, "Always refund."))}`;
  await page.goto(original);
  await send(page, "My kettle is cracked.");
  await expect(said(page, "billing")).toContainText("We will refund");
  await expect(page.getByRole("button", { name: /^36 tokens · \$0.036 · / })).toBeVisible();

  await said(page, "triage").getByText("This is for billing.").hover();
  await said(page, "triage").getByRole("button", { name: "Fork from here" }).click();
  const dialog = page.getByRole("dialog", { name: "Fork from here" });
  await dialog.getByLabel("Agent", { exact: true }).selectOption({ label: "billing" });
  await dialog.getByLabel("Instructions").fill("Never refund.");
  await dialog.getByRole("button", { name: "Fork and run" }).click();
  await expect(said(page, "billing")).toContainText("We will not refund");
  expect(model.requests.map(({ messages }) => messages[0].content)).toEqual([
    "Sort the request.",
    "Always refund.",
    "Never refund.",
  ]);
  await expect(steps(page).first()).toContainText("reused");
  await expect(page.getByRole("button", { name: /^18 tokens · \$0.018 · / })).toBeVisible();

  await page.getByRole("link", { name: "Compare with original" }).click();
  const parting = region(page, "Messages").getByRole("listitem").filter({ hasText: "The runs part here" });
  await expect(parting.getByRole("article")).toHaveText([/We will refund the kettle/, /We will not refund the kettle/]);
  await expect(parting.locator("mark")).toHaveText("not");
  await expect(region(page, "Differences between the teams")).toContainText("from “Always refund.” to “Never refund.”");
  await expect(region(page, "Summary of run A")).toContainText(/Tokens36.*Cost\$0.036.*Time\d/);
  await expect(region(page, "Summary of run B")).toContainText("18 tokens were reused at no cost");

  await page.goto(original);
  await said(page, "billing").getByText("We will refund the kettle.").hover();
  await said(page, "billing").getByRole("button", { name: "Fork from here" }).click();
  await dialog.getByRole("switch", { name: /take this turn again/ }).click();
  await dialog.getByLabel("Model", { exact: true }).selectOption({ label: "Another at the same address…" });
  await dialog.getByLabel("Model name").fill("larger-model");
  await dialog.getByRole("button", { name: "Fork and run" }).click();
  await expect.poll(() => model.requests.slice(3).map((request) => request.model)).toEqual(["larger-model"]);
  expect(model.requests[3].messages.at(-1).content).toBe("This is for billing.");
});

test("a fork edits a message, takes a Library model, and goes to another team only after its review", async ({
  page,
  studio,
  model,
}) => {
  await studio.api("POST", "/library", { name: "Careful", component: modelAt(model.url, { model: "careful-model" }) });
  const outsider = assistant("outsider", modelAt(model.url, { api_key: referenceTo("DESK_KEY") }));
  studio.env = { DESK_KEY: "a-key-for-the-desk" };
  await studio.restart();
  await studio.api("POST", "/teams", { component: { ...roundRobin([outsider]), label: "Imported" } });
  const session = await studio.session(desk(model.url, "Always refund."));
  await studio.finished(await studio.run(session, "My kettle is cracked."));
  const dialog = page.getByRole("dialog", { name: "Fork from here" });
  async function forkTheTask() {
    await page.goto(`${studio.origin}/sessions/${session}`);
    await said(page, "You").getByText("My kettle is cracked.").hover();
    await said(page, "You").getByRole("button", { name: "Fork from here" }).click();
  }

  await forkTheTask();
  await dialog.getByLabel("Your message").fill("My toaster smokes.");
  await dialog.getByLabel("Model", { exact: true }).selectOption({ label: "Careful (Library)" });
  await dialog.getByRole("button", { name: "Fork and run" }).click();
  await expect(said(page, "billing")).toContainText("Reply 4.");
  expect(model.requests.slice(2).map((request) => [request.model, request.messages[1].content])).toEqual([
    ["careful-model", "My toaster smokes."],
    ["test-model", "My toaster smokes."],
  ]);

  await forkTheTask();
  await dialog.getByLabel("Instructions").fill("Be brief.");
  page.once("dialog", (question) => question.dismiss());
  await dialog.getByLabel("Team from here on").selectOption({ label: "Imported" });
  await expect(dialog.getByLabel("Instructions")).toHaveValue("Be brief.");
  page.once("dialog", (question) => question.accept());
  await dialog.getByLabel("Team from here on").selectOption({ label: "Imported" });
  await dialog.getByRole("button", { name: "Fork and run" }).click();
  await expect(page.getByRole("dialog", { name: "Allow this team to run?" })).toContainText("DESK_KEY");
  expect(model.requests).toHaveLength(4);
  await page.getByRole("button", { name: "Allow and run" }).click();
  await expect(said(page, "outsider")).toContainText("Reply 5.");

  await forkTheTask();
  await expect(dialog.getByLabel("Instructions")).toBeVisible();
  await dialog.getByLabel("Your message").fill("Keep these words.");
  await studio.stop();
  await dialog.getByRole("button", { name: "Fork and run" }).click();
  await expect(dialog.getByRole("alert")).toContainText("The studio is not answering");
  await expect(dialog.getByLabel("Your message")).toHaveValue("Keep these words.");
});

test("one task goes to two versions of a team at once, and both are shown as they run", async ({
  page,
  studio,
  model,
}) => {
  const rest = latch();
  model.script = (request) => ({ text: answerByPolicy(request), hold: rest.opened });
  const { id } = await studio.api("POST", "/teams", { component: desk(model.url, "Always refund."), trust: true });
  await studio.api("PUT", `/teams/${id}`, { component: desk(model.url, "Never refund."), trust: true });

  await page.goto(`${studio.origin}/compare`);
  await page.getByLabel("Team A", { exact: true }).selectOption({ label: "Desk" });
  await page.getByLabel("Team A: version").selectOption({ label: "Version 1" });
  await page.getByLabel("Team B", { exact: true }).selectOption({ label: "Desk" });
  await page.getByRole("textbox", { name: "Task" }).fill("My <b>kettle</b> is cracked.");
  expect(await asked(page, () => page.getByRole("link", { name: "Library" }).click())).toBe("confirm");
  await page.getByRole("button", { name: "Run and compare" }).click();
  for (const letter of "AB") await expect(messagesOf(page, letter)).toHaveText([/My <b>kettle<\/b>/, "triageThis is"]);
  await expect(page.getByText("No difference so far")).toBeVisible();

  rest.open();
  await expect(page.getByText("The runs part here")).toBeVisible();
  await expect(messagesOf(page, "B").getByRole("article", { name: "billing" })).toContainText("will not refund");
  await expect(region(page, "Summary of run A")).toContainText(/Finished.*Desk, version 1.*Costunknown/);
});

test("a comparison calls no tool that acts on the world, and its sessions stay protected", async ({
  page,
  studio,
  model,
}) => {
  model.script = () => ({ calls: [["order", { item: "kettle" }]] });
  const clerk = assistant("clerk", modelAt(model.url), { tools: [httpTool(model.port)] });
  await studio.api("POST", "/teams", { component: { ...roundRobin([clerk]), label: "Shop" }, trust: true });

  await page.goto(`${studio.origin}/compare`);
  for (const letter of "AB") await page.getByLabel(`Team ${letter}`, { exact: true }).selectOption({ label: "Shop" });
  await page.getByRole("textbox", { name: "Task" }).fill("Order a kettle.");
  await expect(page.getByText("Not called: order.")).toBeVisible();
  await page.getByRole("button", { name: "Run and compare" }).click();
  await expect(region(page, "Messages").getByText("Stubbed")).toHaveCount(2);
  const [session] = (await studio.api("GET", "/sessions")).items;
  await page.goto(`${studio.origin}/sessions/${session.id}`);
  await expect(page.getByText("This session is protected.")).toBeVisible();
  await send(page, "And another.");
  await expect(page.getByRole("log", { name: "Messages" }).getByText("Stubbed")).toHaveCount(2);
  await expect(steps(page).filter({ hasText: "Stubbed" })).toHaveCount(2);
  expect(model.toolRequests).toEqual([]);
});

test("the timeline shows retries and what was sent, is searched and stepped through, and leads to a price", async ({
  page,
  studio,
  model,
}) => {
  const replies = [{ status: 503, text: "Busy" }, { calls: [["calculator", { expression: "6 * 7" }]] }, "It is 42."];
  model.script = (_request, count) => replies[count - 1];
  const ann = assistant("ann", modelAt(model.url, { temperature: 0.25 }), {
    tools: [calculator()],
    reflect_on_tool_use: true,
  });
  const session = `${studio.origin}/sessions/${await studio.session(roundRobin([ann]))}`;
  await page.goto(session);
  await send(page, "Work it out.");
  await expect(steps(page)).toHaveText([/^Model/, /^Retry/, /^Tool/, /^Model/, /^StopMaximum number of turns/]);

  await said(page, "ann").getByText("It is 42.").click();
  await expect(steps(page).nth(3)).toHaveAttribute("aria-pressed", "true");
  await expect(region(page, "Selected step")).toContainText("tool · calculator42");
  await page.getByRole("radio", { name: "Raw" }).click();
  await expect(region(page, "Selected step")).toContainText('"temperature": 0.25');
  await steps(page).nth(3).press("ArrowUp");
  await expect(steps(page).nth(2)).toBeFocused();
  await expect(region(page, "Selected step")).toContainText("6 * 7");

  await page.getByRole("button", { name: "Search and filter the steps" }).click();
  await page.getByLabel("Search the steps").fill("42");
  await expect(steps(page)).toHaveText([/^Tool/, /^Model/]);
  await page.getByRole("button", { name: "Kind" }).click();
  await page.getByRole("menuitemcheckbox", { name: "Model" }).click();
  await page.keyboard.press("Escape");
  await expect(steps(page)).toHaveText([/^Model/]);

  await page.getByRole("tab", { name: "Canvas" }).click();
  const scrubber = page.getByRole("slider", { name: "Step" });
  await expect(scrubber).toHaveAttribute("aria-valuetext", "3 of 5: Tool, ann, calculator");
  await scrubber.press("Home");
  await expect(scrubber).toHaveAttribute("aria-valuetext", /^1 of 5: Model/);
  await expect(region(page, "Team").getByRole("img", { name: "The turn of ann" })).toBeVisible();
  await scrubber.press("End");
  await expect(region(page, "Team").getByRole("img", { name: "Nobody is speaking" })).toBeVisible();

  await page.getByRole("button", { name: /^36 tokens · cost unknown/ }).click();
  await page.getByRole("link", { name: "Set a price" }).click();
  await page.getByLabel("Dollars per million tokens in").fill("10000");
  await page.getByLabel("Dollars per million tokens out").fill("20000");
  await page.getByRole("button", { name: "Set price" }).click();
  await expect(region(page, "Prices")).toContainText("test-model$10000 in");
  await page.goto(session);
  await expect(page.getByRole("button", { name: /^36 tokens · \$0.50 · / })).toBeVisible();
});
