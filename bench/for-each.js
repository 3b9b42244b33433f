// A for-each over a slow model, beside the time that the model alone makes it take.
import { cpuMsOf } from "./peer/footprint.js";
import { startModel } from "./peer/model.js";
import { teamFor } from "./peer/team.js";
import { percentile, withStudio } from "./running-studio.js";

const [ITEMS, AT_ONCE, DELAY_MS] = [200, 20, 200];
const PASSES = 5;
const TARGET = 1.5;
const IDEAL_MS = (ITEMS / AT_ONCE) * DELAY_MS;

const model = await startModel();
const [member] = teamFor({ address: model.addressFor({ delay: DELAY_MS }) }).config.participants;
const config = { name: "each", items: "{{task}}", member, concurrency: AT_ONCE };
const task = JSON.stringify(Array.from({ length: ITEMS }, (_, index) => `Describe garden ${index + 1}.`));

await withStudio(async ({ api, call, pid }) => {
  const team = await api("/teams", { component: { provider: "teamwright.agents.ForEach", config }, trust: true });

  async function pass() {
    const session = await api("/sessions", { teamId: team.id });
    const [cpuBefore, startedAt] = [cpuMsOf(pid), performance.now()];
    const run = await api(`/sessions/${session.id}/runs`, { task });
    await (await call(`/runs/${run.id}/events`)).text();
    const [wall, cpu] = [performance.now() - startedAt, cpuMsOf(pid) - cpuBefore];
    const { result, error } = await api(`/runs/${run.id}`);
    if (!result) throw new Error(`The run failed: ${error.message}`);
    const replies = (await model.takeCalls()).map(({ reply }) => reply);
    const answers = JSON.parse(result.messages.at(-1).content);
    if (replies.length !== ITEMS || String(answers.sort()) !== String(replies.sort()))
      throw new Error("The answers are not the model's replies.");
    return { wall, cpu };
  }

  const first = await pass();
  const passes = [];
  while (passes.length < PASSES) passes.push(await pass());
  const median = (figure) =>
    percentile(
      passes.map((figures) => figures[figure]),
      0.5,
    );
  const ratio = median("wall") / IDEAL_MS;
  console.log(`${ITEMS} items, ${AT_ONCE} at once, against a ${DELAY_MS} ms model: ${median("wall").toFixed(0)} ms`);
  console.log(`A studio's first run: ${first.wall.toFixed(0)} ms`);
  console.log(`CPU for each item: ${(median("cpu") / ITEMS).toFixed(1)} ms`);
  console.log(`That is ${ratio.toFixed(2)} times the ideal of ${IDEAL_MS} ms (target: at most ${TARGET}).`);
  if (ratio > TARGET) process.exitCode = 1;
}).finally(model.stop);
