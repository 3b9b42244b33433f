import { expect, test } from "vitest";
import { UsageSummary } from "@/lib/cli/usage-summary";
import { loadTeam } from "@/lib/local/load-team";
import { assistant, model, roundRobin } from "@/testing/components";
import { playOut, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { retryRun } from "@/testing/start-run";
import { startWebServer } from "@/testing/web-server";

const WORDS = "word ".repeat(80);

async function priced(url, { budget = {}, max_turns = 1, ...fields } = {}) {
  const ann = assistant("ann", model(url, { max_retries: 0 }), fields);
  const root = { ...roundRobin([ann], { max_turns }), teamwright: { budget } };
  const session = await studioWith(root);
  await session.studio.prices.set({ model: "test-model", input: 1000, output: 1000 });
  return Object.assign(session, { root });
}

async function serverThat(respond) {
  return `http://127.0.0.1:${(await startWebServer((_, response) => respond(response))).port}/v1`;
}

const withoutUsage = (response) =>
  response.writeHead(200, { "content-type": "application/json" }).end(
    JSON.stringify({
      choices: [{ index: 0, message: { role: "assistant", content: WORDS }, finish_reason: "stop" }],
    }),
  );

test.each([{ max_tokens: 250 }, { max_cost_usd: 0.25 }])("%o holds when no usage is reported", async (budget) => {
  const session = await priced(await serverThat(withoutUsage), { budget, max_turns: 50 });
  const run = await playOut(session, await session.start("Go."));
  expect(run).toMatchObject({ status: "stopped", usage: { calls: 2, completion_tokens: 200, estimated_calls: 2 } });
  expect(run.result.stop_reason).toContain("an estimated");
  expect((await session.studio.runs.get(run.id)).usage).toEqual({ ...run.usage, cost: expect.closeTo(run.usage.cost) });
});

test("a run without a server keeps to its budget by the same estimate, and its summary says so", async () => {
  const session = await priced(await serverThat(withoutUsage), { budget: { max_tokens: 250 }, max_turns: 50 });
  const local = await loadTeam(session.root, { appdir: session.appdir });
  expect(await local.run("Go.")).toMatchObject({
    messages: { length: 3 },
    stop_reason: expect.stringContaining("estimated"),
  });
  await local.close();
  const summary = new UsageSummary();
  summary.add(model(undefined), { usage: { prompt_tokens: 5, completion_tokens: 5 }, estimated: true });
  expect(await summary.describe(session.appdir)).toContain("10 tokens (estimated)");
});

test("a stopped call is charged for its prompt and what it had written, and a retry makes it again", async () => {
  const rest = latch();
  const server = await serve(() => ({ text: WORDS, hold: rest.opened }));
  const session = await priced(server.url, { model_client_stream: true });
  const id = await session.start("Go.");
  const watching = session.studio.runs.watch(await session.studio.runs.get(id), {
    after: 0,
    signal: AbortSignal.timeout(20_000),
  });
  for await (const batch of watching) if (batch.some(({ event }) => event.full_message_id)) break;
  await session.studio.runs.stop(id);
  const { usage } = await session.until(id, "stopped");
  expect([usage.estimated_calls, usage.prompt_tokens > 0, usage.completion_tokens > 0, usage.cost > 0]).toEqual([
    1,
    true,
    true,
    true,
  ]);

  rest.open();
  const retry = await playOut(session, await retryRun(session.studio, id));
  expect(retry).toMatchObject({ status: "completed", answer: WORDS });
  expect(retry.usage).toEqual({ prompt_tokens: 11, completion_tokens: 7, calls: 1, unpriced_calls: 0, cost: 0.018 });
});

test("a call that fails after it has written is charged, and one that is refused is not", async () => {
  const chunk = { choices: [{ index: 0, delta: { content: WORDS } }] };
  const cut = await serverThat((response) =>
    response
      .writeHead(200, { "content-type": "text/event-stream" })
      .write(`data: ${JSON.stringify(chunk)}\n\n`, () => response.socket.end()),
  );
  const refusing = await serve(() => ({ status: 400, text: "No." }));
  const usages = [];
  for (const url of [cut, refusing.url]) {
    const session = await priced(url, { model_client_stream: true });
    usages.push((await session.until(await session.start("Go."), "failed")).usage);
  }
  expect(usages).toMatchObject([
    { completion_tokens: 100, estimated_calls: 1 },
    { calls: 0, cost: 0 },
  ]);
  expect(usages[0].cost).toBeGreaterThan(0.1);
});
