// How long a web surfer's steps take on a local page, under `teamwright run` with a scripted model. Build first.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { findBrowser } from "../lib/browser/find-browser.js";

const ROUNDS = 6;
const TARGET_MS = 1000;

const rows = Array.from({ length: 300 }, (_, row) => `<li>Seed ${row}, sown in spring. <a href="#${row}">Details</a>`);
const server = createServer((request, response) => {
  const number = Number(request.url?.slice(1)) || 0;
  response.setHeader("content-type", "text/html");
  response.end(`<!doctype html><title>Page ${number}</title><a href="/${number + 1}">Next</a>
    <textarea oninput="echo.textContent = 'Typed ' + value"></textarea><p id="echo"></p><ul>${rows.join("")}</ul>`);
});
await once(server.listen(0, "127.0.0.1"), "listening");
const origin = `http://127.0.0.1:${server.address().port}`;

/** Each has its arguments, and what its report must say. */
const steps = Array.from({ length: ROUNDS }, (_, round) => [
  ["click", { target_id: 10 }, `[Page ${round + 1}]`],
  ["input_text", { input_field_id: 11, text_value: "beans" }, "Typed beans"],
  ["scroll_down", {}, "% down from the top"],
  ["scroll_up", {}, "at the top"],
]).flat();

async function measureTurns(folder) {
  const chat_completions = steps.map(([name, args], index) => ({
    finish_reason: "function_calls",
    content: [{ id: `call_${index}`, name, arguments: JSON.stringify(args) }],
    usage: { prompt_tokens: 0, completion_tokens: 0 },
  }));
  const model_client = {
    provider: "autogen_ext.models.replay.ReplayChatCompletionClient",
    config: { chat_completions, model_info: { vision: true, function_calling: true } },
  };
  const surfer = {
    provider: "autogen_ext.agents.web_surfer.MultimodalWebSurfer",
    config: { name: "surfer", model_client, start_page: origin },
    teamwright: { search_url: `${origin}/?q={query}` },
  };
  const file = join(folder, "team.json");
  const config = { participants: [surfer], max_turns: steps.length };
  writeFileSync(file, JSON.stringify({ provider: "autogen_agentchat.teams.RoundRobinGroupChat", config }));
  const words = ["bin/teamwright.js", "run", file, "--task", "Go.", "--json", "--appdir", folder];
  const { messages } = JSON.parse((await promisify(execFile)(process.execPath, words, { maxBuffer: 1e8 })).stdout);
  return steps.map(([name, , expected], index) => {
    const [before, after] = messages.slice(index);
    if (!after.content[0].includes(expected)) throw new Error(`${name} failed: ${[after.content].flat()[0]}`);
    return { name, time: Date.parse(after.created_at) - Date.parse(before.created_at) };
  });
}

async function measureBareClicks() {
  const browser = await chromium.launch({ executablePath: findBrowser(), proxy: { server: origin } });
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(origin);
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    await page.click("text=Next");
    await page.waitForLoadState();
    await page.screenshot();
    times.push(performance.now() - start);
  }
  await browser.close();
  return times;
}

const median = (times) => Math.round(times.toSorted((one, other) => one - other)[times.length >> 1]);

const folder = mkdtempSync(join(tmpdir(), "teamwright-bench-"));
try {
  const [first, ...turns] = await measureTurns(folder);
  console.log(`First turn, which starts the browser: ${first.time} ms`);
  for (const name of new Set(turns.map((turn) => turn.name))) {
    const times = turns.filter((turn) => turn.name === name).map(({ time }) => time);
    console.log(
      `${name}: ${median(times)} ms for the whole turn, both screenshots included (target: under ${TARGET_MS})`,
    );
  }
  console.log(`Baseline, a click and one screenshot in bare Playwright: ${median(await measureBareClicks())} ms`);
} finally {
  server.close();
  rmSync(folder, { recursive: true, force: true });
}
