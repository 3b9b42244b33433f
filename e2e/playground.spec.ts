import { assistant, calculator, model as modelAt, person, roundRobin } from "../testing/components";
import { latch } from "../testing/model-server";
import { expect, region, said, send, test } from "./fixtures";

const streaming = (name, url, fields = {}) => assistant(name, modelAt(url), { model_client_stream: true, ...fields });

async function open(page, studio, team) {
  await page.goto(`${studio.origin}/sessions/${await studio.session(team)}`);
}

test("a second message reaches the model with the first exchange, also after a restart", async ({
  page,
  studio,
  model,
}) => {
  await open(page, studio, roundRobin([streaming("ann", model.url)]));
  await send(page, "My name is Kit.");
  await expect(region(page, "Chat")).toContainText("Maximum number of turns 1 reached.");

  await studio.restart();
  await page.reload();
  await send(page, "Who am I?");
  await expect(said(page, "ann").last()).toContainText("Reply 2.");
  expect(model.requests[1].messages.map(({ content }) => content)).toEqual([
    "My name is Kit.",
    "Reply 1.",
    "Who am I?",
  ]);
});

test("a reload in mid-run shows every message once and keeps streaming", async ({ page, studio, model }) => {
  const rest = latch();
  model.script = (_request, count) =>
    count === 1 ? "First words." : { text: "one two three four", hold: rest.opened };
  await open(page, studio, roundRobin([streaming("ann", model.url), streaming("bob", model.url)]));
  await send(page, "Count.");
  await expect(said(page, "bob")).toHaveText("bobone two");

  await page.reload();
  await expect(said(page, "bob")).toHaveText("bobone two");
  rest.open();
  await expect(region(page, "Chat").getByRole("article")).toHaveText([
    "YouCount.",
    "annFirst words.",
    "bobone two three four",
  ]);
  expect(model.requests).toHaveLength(2);
});

test("an open page follows a run through a crash of the studio", async ({ page, studio, model }) => {
  model.script = (_request, count) => ({ text: "one two three four", hold: count === 1 ? latch().opened : undefined });
  await open(page, studio, roundRobin([streaming("ann", model.url)]));
  await send(page, "Count.");
  await expect(said(page, "ann")).toContainText("one two");

  await studio.restart("SIGKILL");
  await expect(region(page, "Chat").getByRole("article")).toHaveText(["YouCount.", "annone two three four"]);
});

test("Stop ends a hanging call, and the session takes another message", async ({ page, studio, model }) => {
  model.script = (_request, count) => (count === 1 ? { text: "never ending", hold: latch().opened } : "Back again.");
  await open(page, studio, roundRobin([streaming("ann", model.url)]));
  await send(page, "Go.");
  await expect(said(page, "ann")).toContainText("never");

  await page.getByRole("button", { name: "Stop", exact: true }).click();
  await expect(region(page, "Chat")).toContainText("Stopped by the user.");
  await expect.poll(() => model.requests[0].isClosed).toBe(true);
  await send(page, "Again.");
  await expect(said(page, "ann").last()).toContainText("Back again.");
});

test("a wrong key gives one sentence, and the message is sent again once the key is right", async ({
  page,
  studio,
  model,
}) => {
  model.script = ({ headers }) =>
    headers.authorization === "Bearer the-right-key" ? "Welcome." : { status: 401, text: "Incorrect API key" };
  await open(page, studio, roundRobin([assistant("ann", modelAt(model.url, { api_key: "the-wrong-key" }))]));
  await send(page, "Let me in.");
  const failure = region(page, "Chat").getByRole("alert");
  await expect(failure).toContainText("refused the API key; enter the right key");

  await failure.getByRole("button", { name: "Connect a model" }).click();
  await page.getByLabel("API key").fill("the-right-key");
  await page.getByRole("button", { name: "Connect and send" }).click();
  await expect(said(page, "ann")).toContainText("Welcome.");
  expect(model.requests.at(-1).messages.map(({ content }) => content)).toEqual(["Let me in."]);
});

test("an approval outlives a restart, and then a person's turn comes", async ({ page, studio, model }) => {
  model.script = () => ({ calls: [["calculator", { expression: "2 ^ 10" }]] });
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  await open(page, studio, roundRobin([streaming("ann", model.url, { tools }), person("kit")]));
  await send(page, "Work it out.");

  await expect(page.getByRole("navigation", { name: "Sessions" })).toContainText("Waiting");
  await studio.restart("SIGKILL");
  await page.reload();
  await expect(page.getByRole("navigation", { name: "Sessions" })).toContainText("Waiting");
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(said(page, "ann")).toContainText("1024");
  await expect(page.getByPlaceholder("Reply as kit")).toBeVisible();
  await send(page, "Thanks.");
  await expect(said(page, "kit")).toContainText("Thanks.");
  await expect(region(page, "Chat")).toContainText("Maximum number of turns 2 reached.");
  expect(model.requests).toHaveLength(1);
});

test("markup from a user, a model or a tool stays text", async ({ page, studio, model }) => {
  const markup = `**bold** <img src=x onerror="document.title='taken'"> [link](javascript:alert(1)) ![pixel](${model.url}/pixel.png)`;
  model.script = (_request, count) => (count === 1 ? { calls: [["calculator", { expression: markup }]] } : markup);
  const fields = { tools: [calculator()], reflect_on_tool_use: true };
  await open(page, studio, roundRobin([streaming("ann", model.url, fields)]));
  await send(page, "<script>document.title='taken'</script>");

  await expect(said(page, "ann").locator("strong")).toHaveText("bold");
  await said(page, "ann").locator("summary").click();
  await expect(said(page, "ann").getByRole("definition")).toHaveText(markup);
  await expect(said(page, "ann").locator(".markdown")).toContainText("<img src=x");
  await page.getByRole("searchbox", { name: "Search sessions" }).fill("onerror");
  await expect(page.getByRole("navigation", { name: "Sessions" })).toContainText("<img src=x onerror");
  await expect(said(page, "You")).toContainText("<script>");
  await expect(page.getByRole("main").locator("img, script, a[href^=javascript]")).toHaveCount(0);
  expect(model.toolRequests).toEqual([]);
});

test("eight tabs follow one session, and none of them blocks Stop", async ({ page, context, studio, model }) => {
  test.slow();
  model.script = (_request, count) => ({
    text: `reply ${count} goes on`,
    hold: count === 1 ? latch().opened : undefined,
  });
  await open(page, studio, roundRobin([streaming("ann", model.url)]));
  await send(page, "One.");
  const tabs = [];
  for (let index = 0; index < 7; index++) {
    tabs.push(await context.newPage());
    await tabs[index].goto(page.url());
    await expect(said(tabs[index], "ann")).toHaveText("annreply 1");
  }

  await tabs[6].getByRole("button", { name: "Stop", exact: true }).click();
  await expect(region(page, "Chat")).toContainText("Stopped by the user.");
  await send(page, "Two.");
  await expect(said(tabs[5], "ann").last()).toHaveText("annreply 2 goes on");
});

test("a message sent during a run is shown as queued, and can be taken back", async ({ page, studio, model }) => {
  const rest = latch();
  model.script = () => ({ text: "slow reply", hold: rest.opened });
  await open(page, studio, roundRobin([streaming("ann", model.url)]));
  await send(page, "One.");
  await expect(said(page, "ann")).toContainText("slow");
  await send(page, "Two.");
  await expect(said(page, "You").last()).toContainText("Two.Queued");

  await page.getByRole("button", { name: "Take it back" }).click();
  await expect(page.getByRole("textbox", { name: "Message" })).toHaveValue("Two.");
  rest.open();
  await expect(page.getByRole("button", { name: "Stop", exact: true })).toBeHidden();
  await page.reload();
  await expect(region(page, "Chat").getByRole("article")).toHaveText(["YouOne.", "annslow reply"]);
  await expect(page.getByRole("textbox", { name: "Message" })).toHaveValue("Two.");
  expect(model.requests).toHaveLength(1);
});

test("a full context offers a new session, and an unset secret leads to Secrets", async ({ page, studio, model }) => {
  model.script = () => ({ status: 400, text: "The maximum context length is 8192 tokens." });
  await open(page, studio, assistant("ann", modelAt(model.url)));
  await send(page, "Read all this.");
  const [failure, first] = [region(page, "Chat").getByRole("alert"), page.url()];
  await expect(failure.getByRole("button")).toHaveText(["Try again", "New session"]);
  await failure.getByRole("button", { name: "New session" }).click();
  await expect(page).not.toHaveURL(first);
  await expect(page.getByRole("navigation", { name: "Sessions" })).toContainText("New session");

  await open(page, studio, assistant("ann", modelAt(model.url, { api_key: `\${NEVER_SET}` })));
  await send(page, "Hello.");
  await expect(failure.getByRole("button")).toHaveText(["Try again"]);
  await failure.getByRole("link", { name: "Open Secrets" }).click();
  await expect(region(page, "Secrets")).toBeVisible();
});
