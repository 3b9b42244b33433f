// How fast a team of 200 agents opens in the builder, and how smoothly a card is dragged in it. Build first.
import { chromium } from "playwright-core";
import { findBrowser } from "../lib/browser/find-browser.js";
import { percentile, withStudio } from "./running-studio.js";

const AGENTS = 200;
const ROUNDS = 3;
const MOVES = 120;
const TARGET = { openMs: 2000, frameMs: 33 };

const model_client = { provider: "autogen_ext.models.openai.OpenAIChatCompletionClient", config: { model: "gpt-4.1" } };

/**
 * Each agent leads to the next two, where the kind of team has such links.
 * @param {string} className
 * @param {number} count
 */
function teamOf(className, count) {
  const names = Array.from({ length: count }, (_, index) => `agent_${index}`);
  const after = names.map((_, index) => names.slice(index + 1, index + 3).map((target) => ({ target })));
  const participants = names.map((name, index) => ({
    provider: "autogen_agentchat.agents.AssistantAgent",
    config: {
      name,
      description: "Does one part of the work, and passes the rest on.",
      model_client,
      tools: [{ provider: "teamwright.tools.Calculator", config: {} }],
      handoffs: className === "Swarm" ? after[index] : [],
    },
  }));
  const nodes = Object.fromEntries(names.map((name, index) => [name, { name, edges: after[index] }]));
  const own = { GraphFlow: { graph: { nodes } }, SelectorGroupChat: { model_client } }[className];
  return { provider: `autogen_agentchat.teams.${className}`, config: { participants, max_turns: 5, ...own } };
}

/**
 * Milliseconds from asking for the page to the first frame that shows the team.
 * @param {import("playwright-core").Page} page
 * @param {string} address
 * @param {number} count
 */
async function open(page, address, count) {
  await page.goto("about:blank");
  await page.goto(address, { waitUntil: "commit" });
  const shown = await page.waitForFunction(
    () => document.querySelector("[aria-label=Canvas][aria-busy=false]") && performance.now(),
  );
  // Of a large team only the cards in sight are drawn, and the minimap has them all.
  const cards = await page.locator(count < AGENTS ? ".react-flow__node-member" : ".react-flow__minimap-node").count();
  if (cards < count) throw new Error(`${cards} of ${count} cards were placed.`);
  return Number(await shown.jsonValue());
}

/**
 * The time within which 95% of frames were drawn, while a card was dragged.
 * @param {import("playwright-core").Page} page
 */
async function drag(page) {
  const card = page.locator(".react-flow__node-member", { hasText: "agent_0" });
  const before = await card.boundingBox();
  if (!before) throw new Error("The first card is not in view.");
  const [x, y] = [before.x + 60, before.y + 16];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const times = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const stamps = [];
    requestAnimationFrame(function note(time) {
      stamps.push(time);
      requestAnimationFrame(note);
    });
    return stamps;
  });
  await page.mouse.move(x + 360, y + 240, { steps: MOVES });
  const stamps = await times.jsonValue();
  const during = await card.boundingBox();
  await page.mouse.up();
  if (!during || during.x < before.x + 300) throw new Error("The card did not follow the pointer.");
  await page.getByText("Saved", { exact: true }).waitFor();
  const frames = stamps.slice(1).map((time, index) => time - (stamps[index] ?? time));
  return percentile(frames, 0.95);
}

const browser = await chromium.launch({ executablePath: findBrowser() });
await withStudio(async ({ link: { href: link, origin } }) => {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(link);
  console.log(`Targets: open in under ${TARGET.openMs} ms; 95% of frames under ${TARGET.frameMs} ms.`);
  const large = ["RoundRobinGroupChat", "SelectorGroupChat", "Swarm", "GraphFlow"].map((kind) => ({
    kind,
    count: AGENTS,
  }));
  for (const { kind, count } of [{ kind: "RoundRobinGroupChat", count: 3 }, ...large]) {
    const created = await page.request.post(`${origin}/api/teams`, { data: { component: teamOf(kind, count) } });
    const address = `${origin}/teams/${(await created.json()).id}`;
    const openings = [];
    for (let round = 0; round < ROUNDS; round++) openings.push(await open(page, address, count));
    const openMs = percentile(openings, 0.5);
    const frameMs = await drag(page);
    const isMet = openMs < TARGET.openMs && frameMs < TARGET.frameMs;
    const verdict = count < AGENTS ? "baseline" : isMet ? "met" : "MISSED";
    console.log(
      `${kind} of ${count}: opens in ${openMs.toFixed(0)} ms; 95% of frames in ${frameMs.toFixed(1)} ms (${verdict})`,
    );
  }
}).finally(() => browser.close());
