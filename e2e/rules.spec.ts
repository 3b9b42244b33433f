import axe from "axe-core";
import { assistant, component, model as modelAt } from "../testing/components";
import { drawLink, expectLinks, ready, storedTeam } from "./canvas-helpers";
import { button, card, expect, inspector, region, said, send, test } from "./fixtures";
import { addSpeakerRule, drawRuledEdge, takeEdge } from "./rule-helpers";

const violations = (page) =>
  page.evaluate(
    `${axe.source}; axe.run().then(({ violations }) => violations.map(({ id, nodes }) => id + nodes[0].html))`,
  );

test("a critic's loop that fails after three rejections is drawn and run, and then a team picks by rules", async ({
  page,
  studio,
  model,
}) => {
  const names = ["writer", "critic", "publisher"];
  const nodes = Object.fromEntries(names.map((name) => [name, { name, edges: [] }]));
  const participants = names.map((name) => assistant(name, modelAt(model.url, { model: "gpt-4.1-mini" })));
  const graph = component("autogen_agentchat.teams.GraphFlow", "team", { participants, graph: { nodes } });
  const { id } = await studio.api("POST", "/teams", { component: graph, trust: true });
  await page.goto(`${studio.origin}/teams/${id}`);
  await ready(page);

  await drawLink(page, "writer", "critic");
  await drawRuledEdge(page, "critic", "publisher", "If a rule holds");
  await expect(inspector(page).getByRole("option", { name: "On error" })).toHaveCount(0);
  await button(page, "Give it a structured output").click();
  await drawRuledEdge(page, "critic", "writer", "Otherwise");
  await button(card(page, "critic"), "critic").click();
  await page.keyboard.press("c");
  await page.getByRole("option", { name: /^End as failed/ }).click();
  await inspector(page).getByRole("textbox", { name: "Message" }).fill("The critic never approved.");
  await button(page, "Edge from critic to failed").press("Enter");
  await takeEdge(page, "After a number of turns");
  const edges = [
    "Edge from writer to critic",
    "Edge from critic to writer: otherwise",
    "Edge from critic to publisher: if verdict is “approve”",
    "Edge from critic to failed: if critic has had more than 2 turns and verdict is not “approve”",
  ];
  await expectLinks(page, edges);
  await expect(page.getByRole("button", { name: /\d problems?/ })).toBeHidden();
  expect(await violations(page)).toEqual([]);

  await takeEdge(page, "If a Python function says so");
  await expect(inspector(page).getByRole("textbox", { name: "Code" })).toContainText("def take_edge");
  await takeEdge(page, "After a number of turns");
  await expectLinks(page, edges);

  model.script = (request) =>
    request.response_format ? JSON.stringify({ reason: "Cannot approve.", verdict: "reject" }) : "A draft.";
  await button(page, "Test").click();
  await send(page, "Write.");
  await expect(region(page, "Chat").getByRole("alert")).toContainText("The critic never approved.");
  await expect(said(page, "critic")).toHaveCount(3);
  await expect(button(page, "Try again")).toBeHidden();
  const builder = page.url();

  const [session] = (await studio.api("GET", "/sessions")).items;
  await page.goto(`${studio.origin}/sessions/${session.id}`);
  await page.getByRole("button", { name: /^Rule critic · to failed/ }).click();
  const tried = page.getByRole("list", { name: "Rules tried" }).getByRole("listitem");
  await expect(tried.filter({ has: page.getByRole("img", { name: "Matched", exact: true }) })).toContainText(
    'turns of critic: 3verdict: "reject"',
  );
  await page.getByRole("tab", { name: "Canvas" }).click();
  await expect(region(page, "Team").locator("[data-tone=current]")).toHaveCount(1);

  await page.goto(builder);
  await ready(page);
  await button(page, "Kind of team: Graph").click();
  await page.getByRole("menuitem", { name: /^Model picks speaker/ }).click();
  await expect(page.getByText("Undo brings them back")).toBeVisible();
  await addSpeakerRule(page, { after: "critic", next: ["writer"] });
  await addSpeakerRule(page, { after: "critic", when: ["verdict", "is", "approve"], next: ["publisher"] });
  expect(await violations(page)).toEqual([]);
  await page.setViewportSize({ width: 390, height: 760 });
  await button(page, "Settings").click();
  await button(page, "Move rule 2 up").press("Enter");
  await expect(button(page, "Move rule 1 down")).toBeFocused();
  await expect(button(page, "Remove rule 1")).toBeInViewport();
  await button(page, "Close Settings").click();
  await page.setViewportSize({ width: 1440, height: 900 });
  await button(page, "Fit the team").click();
  await drawLink(page, "writer", "critic");
  await expect(button(page, "Rule from critic to publisher: 1. if verdict is “approve”")).toBeVisible();
  await expect(button(page, "Rule from critic to writer: 2. otherwise")).toBeVisible();
  expect((await storedTeam(page, studio)).teamwright.speakers).toEqual([
    { after: "critic", when: { field: "verdict", op: "equals", value: "approve" }, next: ["publisher"] },
    { after: "critic", next: ["writer"] },
    { after: "writer", next: ["critic"] },
  ]);

  model.script = (request) =>
    request.response_format ? JSON.stringify({ reason: "Good.", verdict: "approve" }) : "critic";
  await button(page, "Test").click();
  await send(page, "Write.");
  await expect(said(page, "publisher").first()).toBeAttached();
});
