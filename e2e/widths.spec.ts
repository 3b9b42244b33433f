import { assistant, calculator, component, condition, model as modelAt, roundRobin } from "../testing/components";
import { canvas, ready } from "./canvas-helpers";
import { button, card, expect, inspector, region, said, send, test } from "./fixtures";
import { findUnreachable } from "./reach";

const PHONE = 390;
const WIDTHS = [1280, 900, PHONE];
const LONG = "The support desk for kettles and toasters, with a name that goes on for longer than any list expects";
const WORD = "an_agent_whose_name_is_one_word_that_never_seems_to_end";
const REPLY = `| Item | ${WORD} |\n| - | - |\n| 1 | 2 |\n\n\`\`\`python\nprint("${LONG}")\n\`\`\``;

test.use({ contextOptions: { reducedMotion: "reduce" } });
test.setTimeout(480_000);

/** Goes there as a link does, which saves loading the scripts again. React marks each button that it has taken over. */
async function open(page, path) {
  await page.waitForFunction(() => globalThis.next?.router);
  await page.evaluate((to) => globalThis.next.router.push(to), path);
  await page.waitForFunction((to) => {
    const isLive = (element) => Object.keys(element).some((key) => key.startsWith("__reactProps"));
    const isLoading =
      document.querySelector("[aria-busy=true]") || document.querySelector("main")?.textContent.includes("Loading…");
    return (
      location.pathname + location.search === to && !isLoading && [...document.querySelectorAll("button")].every(isLive)
    );
  }, path);
}

/** Something in every list, with long names. */
async function fillStudio(page, studio, model) {
  model.script = ({ messages }) =>
    messages.at(-1).role === "tool" ? REPLY : { calls: [["calculator", { expression: "1 + 1" }]] };
  const client = modelAt(model.url, { model: WORD });
  const agent = assistant(WORD, client, { tools: [calculator()], reflect_on_tool_use: true, description: LONG });
  const team = { ...roundRobin([agent]), label: LONG };
  const post = async (path, body) => (await studio.api("POST", path, body)).id;

  const session = await studio.session(team);
  const run = await studio.run(session, LONG);
  const reply = (await studio.allEvents(run)).findLast(({ type }) => type === "TextMessage");
  const fork = await studio.api("POST", `/runs/${run}/fork`, { eventId: reply.sseId, content: WORD });
  await studio.finished(fork.id);
  const tools = [{ ...calculator(), teamwright: { approval: true } }];
  const waiting = await studio.session({ ...roundRobin([assistant(WORD, client, { tools })]), label: LONG });
  await studio.run(waiting, LONG);

  const participants = [assistant("ann", client, { handoffs: ["bob", "user"] }), assistant("bob", client), agent];
  const termination_condition = condition("HandoffTermination", { target: "user" });
  const swarm = component("autogen_agentchat.teams.Swarm", "team", { participants, termination_condition });
  const built = await post("/teams", { component: { ...swarm, label: LONG }, trust: true });
  const properties = { [WORD]: { type: "string", description: LONG, default: LONG }, plan: { enum: [LONG] } };
  const asking = await post("/teams", { component: { ...team, teamwright: { inputs: { properties } } }, trust: true });
  const given = await post("/sessions", { teamId: asking });
  const deleted = await post("/teams", { component: team });
  await studio.api("DELETE", `/teams/${deleted}`);

  const gallery = await post("/galleries", { gallery: { name: LONG, components: { teams: [team], agents: [agent] } } });
  await post("/library", { name: LONG, component: client });
  await post("/library", { name: LONG, component: agent });
  await post("/knowledge", { name: WORD });
  await post(`/knowledge/${WORD}/passages`, { content: LONG });
  await studio.api("PUT", "/prices", { model: WORD, input: 1.25, output: 10 });
  for (const [section, fields] of [
    ["secrets", { Name: WORD.toUpperCase(), Value: "not-a-real-key" }],
    ["security", { Host: `${WORD.replaceAll("_", "-")}.test` }],
    ["api-keys", { "What it is for": LONG }],
  ]) {
    await open(page, `/library/${section}`);
    for (const [name, text] of Object.entries(fields)) await page.getByLabel(name, { exact: true }).fill(text);
    await page.keyboard.press("Enter");
    await expect(page.locator("main").getByText(Object.values(fields)[0]).first()).toBeAttached();
  }
  return { session, run, fork, waiting, built, asking, given, deleted, gallery };
}

/** Faults are collected, so that one run reports them all. */
async function visitor(page) {
  const faults = [];
  const device = await page.context().newCDPSession(page);
  const popup = page.locator("[role=dialog], [role=menu]");
  const named = (name) => page.getByRole("button", { name, exact: true }).first();

  async function check(place) {
    const found = await page.evaluate(findUnreachable);
    const teamHeader = await page.evaluate(
      () => document.querySelector("nav[aria-label=Team]")?.parentElement.offsetHeight,
    );
    if (teamHeader > 90 && page.viewportSize().width >= 390) found.push("The team's header takes more than two rows");
    faults.push(...found.map((fault) => `${page.viewportSize().width} px, ${place}: ${fault}`));
  }

  /** Opens a menu or a dialog by its button, or by a menu's button and then an item. */
  async function checkPopup(name, item?) {
    await named(name).click();
    if (item) await page.getByRole("menuitem", { name: item }).click();
    await expect(item ? page.getByRole("dialog") : popup).toBeVisible();
    await expect(popup.getByText("Loading…")).toBeHidden();
    await check(`${item ?? name}`);
    // The first Escape may only close a tooltip.
    while (await popup.count()) await page.keyboard.press("Escape");
  }

  /** `content` is in the page, or else a button opens it. */
  async function checkPanel(label, content, inside?) {
    const isDrawer = !(await content.isVisible());
    if (isDrawer) await named(label).click();
    await expect(content).toBeVisible();
    await check(label);
    await inside?.();
    if (isDrawer) await named(`Close ${label}`).click();
  }

  async function visit(place, path, atEachWidth?) {
    await open(page, path);
    for (const width of WIDTHS) {
      await page.setViewportSize({ width, height: 720 });
      await device.send("Emulation.setTouchEmulationEnabled", { enabled: width === PHONE });
      await check(place);
      await atEachWidth?.();
    }
  }

  const popups =
    (...names) =>
    async () => {
      for (const name of names) await checkPopup(name);
    };

  return { faults, check, checkPopup, checkPanel, visit, popups };
}

test("every control of every page can be reached at 390, 900 and 1,280 px", async ({ page, studio, model }) => {
  const { faults, check, checkPopup, checkPanel, visit, popups } = await visitor(page);
  await visit("The first page", "/");
  await visit("No sessions", "/sessions");
  await button(page, "Switch between light and dark").click();
  await expect(page.locator("html")).toContainClass("dark");
  const { session, run, fork, waiting, built, asking, given, deleted, gallery } = await fillStudio(page, studio, model);

  await visit("Teams", "/");
  await visit("Deleted teams", "/?list=deleted", popups(/for good$/));
  await visit("A deleted team", `/teams/${deleted}`);
  await visit("No such page", "/nowhere");

  const dialogs = {
    "/library/models": ["Connect a model", /^Edit or test/, /as JSON$/, /^Delete The/],
    "/library/secrets": [/^Delete AN_/],
    "/library/api-keys": [/^Revoke/],
  };
  await open(page, "/library/models");
  const sections = page.getByRole("navigation", { name: "Library sections" }).getByRole("link");
  const paths = await sections.evaluateAll((links) => links.map(({ pathname }) => pathname));
  expect(paths).toEqual(expect.arrayContaining(Object.keys(dialogs)));
  for (const path of paths) await visit(path, path, popups(...(dialogs[path] ?? [])));
  await visit("A gallery", `/library/galleries/${gallery}`, popups(/^Look inside/));
  await visit("A collection", `/library/knowledge?collection=${WORD}`, popups("Search method"));

  await visit("An approval", `/sessions/${waiting}`, () => expect(button(page, "Approve")).toBeVisible());
  await visit("A new session's inputs", `/sessions/new?team=${asking}`);
  await visit("A session's inputs", `/sessions/${given}`, popups(/^Inputs/));
  await visit("A fork", `/sessions/${fork.sessionId}`);
  await visit("A session", `/sessions/${session}`, async () => {
    await checkPanel("Sessions", page.getByRole("searchbox", { name: "Search sessions" }));
    await checkPanel("Timeline, canvas and state", page.getByRole("tab", { name: "State" }), async () => {
      for (const name of ["Canvas", "State", "Timeline"]) {
        await page.getByRole("tab", { name }).click();
        await check(`A session's ${name}`);
      }
      await region(page, "Timeline")
        .getByRole("button", { name: /calculator/ })
        .first()
        .click();
      await check("A step");
    });
    await checkPopup("Session menu");
    await checkPopup("Session menu", "Rename");
    await said(page, "You").getByText(LONG).click();
    await checkPopup("Fork from here");
    await checkPopup("Add to test set");
  });
  await visit("No test sets", `/teams/${asking}/evaluate`, popups("Create a test set"));
  const set = await studio.api("POST", `/teams/${asking}/test-sets`, { name: LONG });
  const checks = [
    { type: "tool", name: WORD, arguments: { [WORD]: LONG } },
    { type: "unknown", name: WORD, source: LONG },
  ];
  const stubs = [{ tool: WORD, result: LONG }];
  await studio.api("POST", `/test-sets/${set.id}/cases`, {
    cases: [{ task: LONG, checks, stubs, approvals: [{ approve: false }] }],
  });
  await visit("A test set", `/teams/${asking}/evaluate/sets/${set.id}`, async () => {
    await checkPanel("Test sets and results", page.getByRole("navigation", { name: "Test sets and results" }));
    await checkPanel("Case", page.getByRole("complementary", { name: "Case" }));
    await checkPopup("More about this test set", "Rename");
  });
  const settings = { versions: [{ revision: 1 }, {}], repeats: 2 };
  const small = await studio.api("POST", `/teams/${asking}/test-sets`, { name: LONG });
  await studio.api("POST", `/test-sets/${small.id}/cases`, {
    cases: [{ task: LONG, checks: [{ type: "holds", text: LONG }] }],
  });
  const result = await studio.api("POST", `/test-sets/${small.id}/evaluations`, settings);
  await expect.poll(() => studio.api("GET", `/evaluations/${result.id}`)).toMatchObject({ status: "completed" });
  await visit("A result", `/teams/${asking}/evaluate/results/${result.id}`, async () => {
    await popups("Report", "Run with options")();
    await checkPanel("The chosen case", region(page, "Try"), popups("Overrule"));
  });
  await visit("Compare, with one run", `/compare?a=${run}`);
  await visit("Compare", `/compare?a=${run}&b=${fork.id}`);

  model.script = () => ({ text: REPLY, calls: [["transfer_to_user", {}]] });
  const testChat = page.getByRole("complementary", { name: "Test chat" });
  await visit("The builder", `/teams/${built}`, async () => {
    await ready(page);
    expect((await canvas(page).boundingBox()).width).toBeGreaterThan(320);
    await checkPanel("Palette", page.getByRole("complementary", { name: "Palette" }));
    await checkPanel("Settings", inspector(page));
    await popups("Version history", /problem/, "Export", "Use", "Command menu")();
    await button(page, "Fit the team").click();
    await popups(/^Kind of team/, "300 model calls")();
    await button(card(page, "ann"), "ann").click();
    await button(page, "Zoom in").click();
    await check("A selected card, and the minimap");
    await checkPanel("Settings", inspector(page), popups("Save to the Library"));
    await page.getByRole("radio", { name: "JSON", exact: true }).first().click();
    await expect(page.getByRole("textbox", { name: "Team JSON" })).toBeVisible();
    await check("JSON");
    await page.getByRole("radio", { name: "Canvas", exact: true }).click();
    await button(page, "Test").click();
    await send(page, LONG);
    await expect(said(page, "ann").last()).toBeVisible();
    await expect(button(page, "Stop")).toBeHidden();
    await check("Test");
    await page.getByRole("button", { name: /^Close (the )?test chat$/i }).click();
  });

  // Closing the drawer has left the test open.
  await page.setViewportSize({ width: 1024, height: 700 });
  await expect(testChat).toBeVisible();
  await button(page, "Zoom in").click();
  await expect(page.getByRole("img", { name: "Map of the team" })).toBeVisible();
  await check("Test, with the minimap");
  expect(faults).toEqual([]);
});

test("the check of reach finds each kind of fault", async ({ context }) => {
  const page = await context.newPage();
  await page.setViewportSize({ width: PHONE, height: 720 });
  await (await context.newCDPSession(page)).send("Emulation.setTouchEmulationEnabled", { enabled: true });
  await page.setContent(`
    <div style="height: 40px; overflow: auto"><button style="margin-top: 900px">Scrolled to</button></div>
    <div style="height: 40px; overflow: hidden"><button style="margin-top: 900px">Below</button></div>
    <button style="position: fixed; left: 370px">Beside</button>
    <p><button style="position: absolute">Over</button><button>Under</button></p>
    <p><button style="width: 4px; padding: 0">Thin</button> <button style="opacity: 0">Faded</button></p>
    <p style="width: 10px; overflow-wrap: anywhere">Library</p>
    <main style="overflow: auto"><div style="width: 900px">Wide</div></main>`);
  expect(await page.evaluate(findUnreachable)).toEqual([
    "“Below” is off the screen",
    "“Beside” is off the screen",
    "“Under” is cut off, or covered by “Over”",
    "“Thin” is squeezed to nothing",
    "“Faded” shows only under a mouse",
    "“Library” has a few letters to a line",
    "“Wide” is wider than its place",
  ]);
});
