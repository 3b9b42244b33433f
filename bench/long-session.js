// How a session of 10,000 events opens and scrolls in Chromium, beside a short one. Real runs make the events.
import { chromium } from "@playwright/test";
import { findBrowser } from "../lib/browser/find-browser.js";
import { percentile, withStudio } from "./running-studio.js";

const EVENTS = 10_000;
const OPENINGS = 5;
const FRAMES = 400;
/** About what one notch of a mouse wheel moves, in every frame. */
const PIXELS_A_FRAME = 100;
/** A round is a tool call and a reply by one agent, and a reply by the other: 12 events. */
const SHAPES = [
  { name: "Baseline, a short session", runs: 1, rounds: 30 },
  { name: "One long run", runs: 1, rounds: 835, isLong: true },
  { name: "Many runs", runs: 260, rounds: 3, isLong: true },
];

function replyText(number) {
  const extras = [
    "",
    `| Region | Sales |\n| --- | --- |\n| North | ${number} |\n| South | ${number * 2} |`,
    `\`\`\`python\ndef total(rows):\n    return sum(row["sales"] for row in rows) + ${number}\n\`\`\``,
    "- The first point, with `code`\n- The second, with a [link](https://example.com)",
  ];
  return `Reply ${number}. ${"The figures are **in order**, and this is why. ".repeat(1 + (number % 5))}\n\n${extras[number % 4]}`;
}

function teamOf({ runs, rounds }) {
  const numbers = Array.from({ length: runs * rounds }, (_, index) => index);
  const agent = (name, chat_completions, fields) => ({
    provider: "autogen_agentchat.agents.AssistantAgent",
    config: {
      name,
      model_client: { provider: "autogen_ext.models.replay.ReplayChatCompletionClient", config: { chat_completions } },
      model_context: {
        provider: "autogen_core.model_context.BufferedChatCompletionContext",
        config: { buffer_size: 8 },
      },
      ...fields,
    },
  });
  const call = (number) => ({
    finish_reason: "function_calls",
    content: [{ id: `call_${number}`, name: "calculator", arguments: `{"expression": "${number} * 2"}` }],
    usage: { prompt_tokens: 1, completion_tokens: 1 },
  });
  const tools = [{ provider: "teamwright.tools.Calculator", config: {} }];
  const participants = [
    agent(
      "analyst",
      numbers.flatMap((number) => [call(number), replyText(number)]),
      { tools, reflect_on_tool_use: true },
    ),
    agent(
      "critic",
      numbers.map((number) => `Checked ${number}.`),
    ),
  ];
  return { provider: "autogen_agentchat.teams.RoundRobinGroupChat", config: { participants, max_turns: 2 * rounds } };
}

async function createSession({ api, call }, shape) {
  const team = await api("/teams", { component: teamOf(shape), trust: true });
  const { id } = await api("/sessions", { teamId: team.id });
  let events = 0;
  for (let number = 0; number < shape.runs; number++) {
    const run = await api(`/sessions/${id}/runs`, { task: `Task ${number}.` });
    events += (await (await call(`/runs/${run.id}/events`)).text()).match(/^id: /gm).length;
  }
  if (shape.isLong && events < EVENTS) throw new Error(`${shape.name} has only ${events} events.`);
  return { id, events };
}

/** From the start of the navigation to the frame after the one that has the last message in sight. */
function noteOpening(lastText) {
  window.opened = new Promise((resolve) => {
    const look = () => {
      const last = [...document.querySelectorAll("[role=log] article")].at(-1);
      const isShown = last?.textContent.includes(lastText) && last.getBoundingClientRect().top < innerHeight;
      requestAnimationFrame(isShown ? () => resolve(performance.now()) : look);
    };
    look();
  });
}

/** Scrolls up, turning at either end, and fails on a frame that has no message in the middle of the chat. */
async function scroll(log, { frames, pixels }) {
  const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
  const { x, y, width, height } = log.getBoundingClientRect();
  const [times, rows] = [[], new Set()];
  let [step, before] = [-pixels, await nextFrame()];
  while (times.length < frames) {
    log.scrollTop += step;
    if (log.scrollTop <= 0 || log.scrollTop + height >= log.scrollHeight - 1) step = -step;
    const now = await nextFrame();
    times.push(now - before);
    before = now;
    const row = document.elementFromPoint(x + width / 2, y + height / 2).closest("[data-index]");
    if (!row) throw new Error("The chat was blank in a frame.");
    rows.add(row.dataset.index);
  }
  return { times, rows: rows.size };
}

await withStudio(async (studio) => {
  const browser = await chromium.launch({ executablePath: findBrowser() });
  try {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
    await context.request.get(studio.link.href);
    for (const shape of SHAPES) {
      const { id, events } = await createSession(studio, shape);
      const page = await context.newPage();
      await page.addInitScript(noteOpening, `Checked ${shape.runs * shape.rounds - 1}.`);
      const openings = [];
      while (openings.length < OPENINGS) {
        await page.goto(`${studio.link.origin}/sessions/${id}`);
        openings.push(await page.evaluate(() => window.opened));
      }
      const log = page.getByRole("log", { name: "Messages" });
      const { times, rows } = await log.evaluate(scroll, { frames: FRAMES, pixels: PIXELS_A_FRAME });
      console.log(`${shape.name}: ${events} events`);
      console.log(
        `  opens in ${percentile(openings, 0.5).toFixed(0)} ms, the first time ${openings[0].toFixed(0)} ms (target: under 1000)`,
      );
      console.log(
        `  95% of frames within ${percentile(times, 0.95).toFixed(1)} ms, past ${rows} rows (target: under 33)`,
      );
      await page.close();
    }
  } finally {
    await browser.close();
  }
});
