// How fast a result of 5,000 cases opens, and how smoothly its table scrolls, beside one of 100. Build first.
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { findBrowser } from "../lib/browser/find-browser.js";
import { percentile, withStudio } from "./running-studio.js";

const [BASELINE, CASES] = [100, 5000];
const ROUNDS = 3;
const FRAMES = 240;
const PIXELS_A_FRAME = 60;
const TARGET = { openMs: 2000, frameMs: 33 };

const model_client = {
  provider: "autogen_ext.models.replay.ReplayChatCompletionClient",
  config: { chat_completions: ["It is even."] },
};
const component = { provider: "autogen_agentchat.agents.AssistantAgent", config: { name: "ann", model_client } };

/**
 * Milliseconds from asking for the page until the table shows a verdict.
 * @param {import("playwright-core").Page} page
 * @param {string} address
 */
async function open(page, address) {
  await page.goto("about:blank");
  await page.goto(address, { waitUntil: "commit" });
  const shown = await page.waitForFunction(() => document.querySelector("[role=grid] td svg") && performance.now());
  return Number(await shown.jsonValue());
}

/**
 * Scrolls down, and up again from the end. Gives each frame's time, and how many had a row that was not read yet.
 * @param {import("playwright-core").Page} page
 */
function scroll(page) {
  return page.getByRole("grid").evaluate(
    async ({ parentElement: scroller }, { count, pixels }) => {
      if (!scroller) throw new Error("The table is not in the page.");
      const frames = [];
      let [last, step, unread] = [await new Promise(requestAnimationFrame), pixels, 0];
      while (frames.length < count) {
        const before = scroller.scrollTop;
        scroller.scrollTop += step;
        if (scroller.scrollTop === before) step = -step;
        const time = await new Promise(requestAnimationFrame);
        if (scroller.querySelector("[aria-busy=true]")) unread++;
        frames.push(time - last);
        last = time;
      }
      return { frames, unread };
    },
    { count: FRAMES, pixels: PIXELS_A_FRAME },
  );
}

const browser = await chromium.launch({ executablePath: findBrowser() });
await withStudio(async ({ link, api }) => {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(link.href);
  console.log(`Targets: open in under ${TARGET.openMs} ms; 95% of frames under ${TARGET.frameMs} ms.`);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuSeconds = async () =>
    (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ?? 0;
  const team = await api("/teams", { component, trust: true });
  for (const count of [BASELINE, CASES]) {
    const set = await api(`/teams/${team.id}/test-sets`, { name: `${count} numbers` });
    const cases = Array.from({ length: count }, (_, number) => ({
      task: `Is ${number} odd or even?`,
      checks: [{ type: "holds", text: number % 2 ? "odd" : "even" }],
    }));
    await api(`/test-sets/${set.id}/cases`, { cases });
    const { id } = await api(`/test-sets/${set.id}/evaluations`, {});
    while ((await api(`/evaluations/${id}/progress`)).status === "running") await sleep(500);
    const address = `${link.origin}/teams/${team.id}/evaluate/results/${id}`;
    const openings = [];
    for (let round = 0; round < ROUNDS; round++) openings.push(await open(page, address));
    await page.getByRole("region", { name: "The run" }).getByRole("listitem").waitFor();
    const before = await cpuSeconds();
    const { frames, unread } = await scroll(page);
    const cpuMs = (1000 * ((await cpuSeconds()) - before)) / FRAMES;
    const [openMs, frameMs] = [percentile(openings, 0.5), percentile(frames, 0.95)];
    const isMet = openMs < TARGET.openMs && frameMs < TARGET.frameMs;
    const verdict = count < CASES ? "baseline" : isMet ? "met" : "MISSED";
    console.log(
      `${count} cases: opens in ${openMs.toFixed(0)} ms; 95% of frames in ${frameMs.toFixed(1)} ms, with ${cpuMs.toFixed(1)} ms of the page's CPU each; ${unread} of ${FRAMES} frames had an unread row (${verdict})`,
    );
  }
}).finally(() => browser.close());
