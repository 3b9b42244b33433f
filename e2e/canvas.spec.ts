import axe from "axe-core";
import { assistant, calculator, component, model as modelAt, person, roundRobin } from "../testing/components";
import {
  canvas,
  drawLink,
  entry,
  expectLinks,
  handle,
  newTeam,
  ready,
  requireText,
  storedTeam,
} from "./canvas-helpers";
import { button, card, drag, expect, inspector, region, said, send, test } from "./fixtures";

const teamOf = (className, config) =>
  component(`autogen_agentchat.teams.${className}`, "team", { max_turns: 4, ...config });
const agent = (name, fields = {}) => assistant(name, modelAt(undefined, { model: `${name}-model` }), fields);
const title = (page, name) => button(card(page, name), name);
const chips = (page, name) => card(page, name).getByRole("button");
const names = (team) => team.config.participants.map(({ config }) => config.name);

async function open(page, studio, team) {
  const { id } = await studio.api("POST", "/teams", { component: team, trust: true });
  await page.goto(`${studio.origin}/teams/${id}`);
  await ready(page);
}

test("a drag lights its targets and says what it would do, and parts move and copy", async ({ page, studio }) => {
  await open(page, studio, roundRobin([agent("ann", { tools: [calculator()] }), agent("bob"), person("kit")]));
  await entry(page, "Clock").hover();
  await page.mouse.down();
  await card(page, "kit").hover();
  await page.mouse.move(
    ...(await card(page, "kit")
      .boundingBox()
      .then(({ x, y }) => [x + 30, y + 30])),
    { steps: 3 },
  );
  await expect(canvas(page).locator("[data-welcome=lit]")).toHaveText([/^ann/, /^bob/]);
  await expect(canvas(page).getByText("kit has no use for this; drop a tool on an assistant.")).toBeVisible();
  await page.mouse.up();
  await expect(button(page, "Undo")).toBeDisabled();

  await drag(page, button(card(page, "ann"), "calculator"), card(page, "bob"));
  await drag(page, button(card(page, "ann"), "ann-model"), card(page, "bob"));
  await expect(chips(page, "ann")).toHaveText(["ann", "bob-model"]);
  await page.keyboard.down("Alt");
  await drag(page, button(card(page, "bob"), "calculator"), card(page, "ann"));
  await page.keyboard.up("Alt");
  await expect(chips(page, "ann")).toHaveText(["ann", "bob-model", "calculator"]);
  await expect(chips(page, "bob")).toHaveText(["bob", "ann-model", "calculator"]);

  await button(page, "Kind of team: Take turns").click();
  await page.getByRole("menuitem", { name: /^Graph/ }).click();
  await expectLinks(page, ["Edge from ann to bob", "Edge from bob to kit"]);
});

test("a loop drawn backwards keeps its start, and branches that exclude each other join", async ({
  page,
  studio,
  model,
}) => {
  const steps = ["plan", "writer", "critic", "left", "right", "final"];
  const nodes = Object.fromEntries(steps.map((name) => [name, { name, edges: [] }]));
  const participants = steps.map((name) => assistant(name, modelAt(model.url)));
  model.script = (_request, count) => ({ 3: "AGAIN", 5: "RIGHT" })[count] ?? "Done.";
  await open(page, studio, teamOf("GraphFlow", { participants, graph: { nodes }, max_turns: 9 }));
  for (const edge of [
    "left final",
    "right final",
    "plan writer",
    "critic writer AGAIN",
    "critic left LEFT",
    "critic right RIGHT",
    "writer critic",
  ]) {
    const [from, to, condition] = edge.split(" ");
    await drawLink(page, from, to);
    if (condition) await requireText(page, condition);
  }
  await button(card(page, "final"), "Waits for any").click();
  await button(page, "1 problem").click();
  await button(page, "Wait for the branch taken").click();
  await button(page, "Test").click();
  await send(page, "Go.");
  await expect(said(page, "final")).toContainText("Done.");
  const speakers = await region(page, "Chat")
    .getByRole("article")
    .evaluateAll((all) => all.map((turn) => turn.ariaLabel));
  expect(speakers.join(" ")).toBe("You plan writer critic writer critic right final");
});

test("several cards are selected, moved, duplicated, and pasted into a team in another tab", async ({
  page,
  studio,
}) => {
  const participants = [agent("ann", { handoffs: [{ target: "bob" }] }), agent("bob"), agent("cat")];
  await open(page, studio, teamOf("Swarm", { participants }));
  const original = await storedTeam(page, studio);
  const gap = async () => (await card(page, "bob").boundingBox()).x - (await card(page, "ann").boundingBox()).x;

  await page.keyboard.down("Shift");
  await canvas(page).hover({ position: { x: 6, y: 6 } });
  await page.mouse.down();
  await canvas(page).hover({ position: { x: 850, y: 780 } });
  await canvas(page).hover({ position: { x: 855, y: 785 } });
  await page.mouse.up();
  await expect(inspector(page)).toContainText("3 selected");
  await title(page, "cat").click();
  await page.keyboard.up("Shift");
  await expect(inspector(page)).toContainText("2 selected");
  const before = await gap();
  await drag(page, title(page, "ann"), card(page, "ann"), [0.2, 0]);
  await expect(button(page, "Undo")).toBeEnabled();
  expect(await gap()).toBeCloseTo(before, -1);

  await page.keyboard.press("Control+c");
  await page.keyboard.press("Control+d");
  await expectLinks(page, ["Handoff from ann to bob", "Handoff from ann_2 to bob_2"]);
  await page.keyboard.press("Delete");
  await expect(card(page, "ann_2")).toBeHidden();
  for (let edits = 0; edits < 3; edits++) await page.keyboard.press("Control+z");
  await expect.poll(() => storedTeam(page, studio)).toEqual(original);

  const other = await page.context().newPage();
  await open(other, studio, teamOf("Swarm", { participants: [agent("bob")] }));
  await other.keyboard.press("Control+v");
  await expectLinks(other, ["Handoff from ann to bob_2"]);
  await expect.poll(async () => names(await storedTeam(other, studio))).toEqual(["bob", "ann", "bob_2"]);
});

test("a pasted command is reviewed before it runs, and text that is no component says so", async ({ page }) => {
  await page.context().grantPermissions(["clipboard-write"]);
  async function paste(text) {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await page.keyboard.press("Control+v");
  }
  const server_params = { type: "StdioServerParams", command: "some-server" };
  const workbench = [component("autogen_ext.tools.mcp.McpWorkbench", "workbench", { server_params })];
  await newTeam(page);
  await paste("{ not a component");
  await expect(page.getByText("The clipboard holds no component")).toBeVisible();
  await paste(JSON.stringify(agent("stranger", { workbench })));
  await button(page, "Test").click();
  await page.getByRole("textbox", { name: "Message", exact: true }).fill("Hello.");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("dialog")).toContainText("some-server");
});

test("an agent's inner team and an agent that works as a tool open in the canvas", async ({ page, studio }) => {
  await open(page, studio, roundRobin([agent("ann")]));
  await entry(page, "Team as one agent").click();
  await button(page, "Open panel").click();
  await entry(page, "Assistant").click();
  await entry(page, "Agent as a tool").click();
  await button(page, "Open helper").click();
  await entry(page, "Clock").click();
  await expect(chips(page, "helper")).toHaveText(["helper", "ann-model", "clock"]);
  await expect(page.getByRole("navigation", { name: "Nested teams" }).getByRole("button")).toHaveText([
    /./,
    "panel",
    "helper",
  ]);

  await page.keyboard.press("u");
  await expect(card(page, "assistant")).toBeVisible();
  await page.keyboard.press("Control+z");
  await expect(chips(page, "helper")).toHaveText(["helper", "ann-model"]);
});

test("the builder passes axe and fits the window, in light and dark, with long and non-Latin names", async ({
  page,
  studio,
}) => {
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  const long = "исследователь_с_очень_длинным_именем_которое_не_помещается";
  const handoffs = [{ target: long, description: "عندما يحتاج العميل إلى بحث طويل ومفصل جدا" }, { target: "user" }];
  const participants = [
    agent("受付", { handoffs, tools: [calculator()] }),
    agent(long, { description: long.repeat(4) }),
  ];
  await open(page, studio, { ...teamOf("Swarm", { participants }), label: long.repeat(3) });
  await page.evaluate(axe.source);

  async function expectSound() {
    await page.evaluate(() => Promise.allSettled(document.getAnimations().map(({ finished }) => finished)));
    const { violations } = await page.evaluate(() => globalThis.axe.run());
    const grave = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(grave.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
    expect(await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
  }

  for (const [colorScheme, width, height] of [
    ["light", 1280, 720],
    ["dark", 1920, 1080],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height });
    await button(page, "Test").click();
    await page.getByRole("button", { name: /^Handoff from 受付 to исс/ }).click();
    await expectSound();
    for (const name of ["受付", long]) await expect(card(page, name)).toBeInViewport({ ratio: 0.999 });
    expect((await canvas(page).boundingBox()).width).toBeGreaterThan(600);
    for (const keys of ["Control+k", "?"]) {
      await page.keyboard.press(keys);
      await expect(page.getByRole("dialog")).toBeVisible();
      await expectSound();
      await page.keyboard.press("Escape");
    }
  }
  expect(errors).toEqual([]);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 390, height: 720 } });

  test("a loop is built and run by touch", async ({ page, model }) => {
    const device = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => device.send("Input.dispatchTouchEvent", { type, touchPoints });
    const middle = async (element) => {
      const { x, y, width, height } = await element.boundingBox();
      return { x: x + width / 2, y: y + height / 2 };
    };
    async function add(name) {
      await button(page, "Palette").tap();
      await entry(page, name).tap();
    }
    async function typeCondition(text) {
      await button(page, "Settings").tap();
      await requireText(page, text);
      await button(page, "Close Settings").tap();
    }

    await button(page, "New team").tap();
    await ready(page);
    await add("Assistant");
    await expect.poll(async () => (await card(page, "assistant").boundingBox()).width).toBeGreaterThan(170);
    for (const name of ["OpenAI or compatible", "Assistant", "Assistant"]) await add(name);
    for (const name of ["assistant", "assistant_2", "assistant_3"])
      await expect(card(page, name)).toBeInViewport({ ratio: 0.99 });
    await expect(page.getByRole("tooltip")).toBeHidden();

    await button(page, "Kind of team: Take turns").tap();
    await page.getByRole("menuitem", { name: /^Graph/ }).tap();
    // A finger lands beside what it aims at.
    const exit = await middle(button(page, "Edge from assistant_2 to assistant_3"));
    await page.touchscreen.tap(exit.x + 10, exit.y);
    await typeCondition("OK");
    await title(page, "assistant_2").tap();
    const [from, to] = [await middle(handle(card(page, "assistant_2"))), await middle(card(page, "assistant"))];
    await touch("touchStart", { x: from.x + 16, y: from.y });
    for (const point of [{ x: from.x, y: to.y }, to]) await touch("touchMove", point);
    await touch("touchEnd");
    await typeCondition("AGAIN");

    model.script = (_request, count) => ({ 2: "AGAIN", 4: "OK" })[count] ?? "Done.";
    await button(page, "Test").tap();
    await send(page, "Go.");
    await expect(said(page, "assistant_3")).toContainText("Done.");
    await expect(said(page, "assistant")).toHaveCount(2);
  });
});

test("in a narrow window a team is built from the palette's drawer, edited and tested", async ({ page, model }) => {
  await page.setViewportSize({ width: 390, height: 720 });
  await newTeam(page);
  await button(page, "Open the palette").click();
  await entry(page, "Assistant").click();
  await button(page, "1 problem").click();
  await page
    .getByRole("button", { name: /needs a model/ })
    .last()
    .click();
  await expect(inspector(page)).toBeVisible();
  await inspector(page).getByLabel("Instructions").fill("Be brief.");
  await button(page, "Close Settings").click();

  await page.setViewportSize({ width: 900, height: 720 });
  await button(page, "Palette").click();
  await entry(page, "OpenAI or compatible").hover();
  await page.mouse.down();
  await page.mouse.move(420, 600, { steps: 4 });
  await card(page, "assistant").hover();
  await card(page, "assistant").hover({ position: { x: 30, y: 30 } });
  await page.mouse.up();
  await expect(button(page, "1 problem")).toBeHidden();

  await page.setViewportSize({ width: 390, height: 720 });
  await button(page, "Test").click();
  await send(page, "Hello.");
  await expect(said(page, "assistant")).toContainText("Reply 1.");
  expect(model.requests[0].messages[0].content).toBe("Be brief.");
  await button(page, "Close Test chat").click();
  await button(page, "Test").click();
  await expect(said(page, "assistant")).toBeVisible();
});
