import { expect, test } from "vitest";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { builtInPriceList as list } from "@/lib/models/catalog/price-list";
import { assistant, component, model, person, roundRobin, scripted } from "@/testing/components";
import { playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { retryRun, startRun } from "@/testing/start-run";
import { runnerOf, team } from "@/testing/teams";
import { BudgetTracker } from "./budget-tracker";
import { budgetedEffects } from "./budgeted-effects";
import { directEffects } from "./direct-effects";
import { costFunctionOf } from "./pricing";

const usage = { prompt_tokens: 1000, completion_tokens: 100 };
const listed = (address = undefined) => model(address, { model: "gpt-4o" });
const withBudget = (team, budget) => ({ ...team, teamwright: { budget } });
const ofType = ({ events }, type) => events.map(({ event }) => event).filter((event) => event.type === type);

test.each([
  ["a listed model", listed(), {}, 0.0035],
  ["a listed model behind a proxy", listed("http://127.0.0.1:1/v1"), {}, 0.0035],
  [
    "a listed model behind a cache",
    component("autogen_ext.models.cache.ChatCompletionCache", "model", { client: listed() }),
    {},
    0.0035,
  ],
  ["the user's own price", model(undefined, { model: "GPT-4o-Mini" }), {}, 0.003],
  ["a cached reply", listed(), { cached: true }, 0],
  ["a scripted reply", scripted(), {}, 0],
  ["an unknown model", model(undefined), {}, undefined],
  [
    "a local model",
    component("autogen_ext.models.ollama.OllamaChatCompletionClient", "model", { model: "gpt-4o" }),
    {},
    undefined,
  ],
  ["a reply without a count", listed(), { usage: { prompt_tokens: 0, completion_tokens: 0 } }, undefined],
])("the cost of %s", async (_, client, reply, cost) => {
  const costOf = await costFunctionOf(client, { own: [{ model: "gpt-4o-mini", input: 2, output: 10 }], list });
  expect(costOf({ usage, cached: false, ...reply })).toEqual(cost && expect.closeTo(cost, 9));
});

/** Each call takes 18 tokens. The person makes the run suspend and replay between calls. */
async function spender(budget) {
  const server = await serve();
  const team = roundRobin([assistant("ann", model(server.url)), person()], { max_turns: 8 });
  return Object.assign(await studioWith(withBudget(team, budget)), { server });
}

test("a token budget stops a run across its resumes, and a retry has a budget of its own", async () => {
  const session = await spender({ max_tokens: 30 });
  const run = await playOut(session, await session.start("Go."));
  expect([run.status, run.result.stop_reason]).toEqual([
    "stopped",
    "Token budget of 30 reached: this run has used 36 tokens.",
  ]);
  expect(run.usage).toEqual({ prompt_tokens: 22, completion_tokens: 14, calls: 2, unpriced_calls: 2 });
  expect(session.server.requests).toHaveLength(2);

  await playOut(session, await retryRun(session.studio, run.id));
  expect(session.server.requests).toHaveLength(4);
});

test("a cost budget says once that it cannot count a model, and counts it when it has a price", async () => {
  const session = await spender({ max_cost_usd: 0.05 });
  const unpriced = await playOut(session, await session.start("Go."));
  expect(unpriced.status).toBe("completed");
  expect(ofType(unpriced, "Notice")).toMatchObject([{ text: expect.stringContaining("test-model is unknown") }]);

  await session.studio.prices.set({ model: "test-model", input: 1000, output: 1000 });
  const priced = await playOut(session, await session.start("Go."));
  expect(priced.result.stop_reason).toBe("Cost budget of $0.05 reached: this run has cost $0.054.");
  expect(ofType(priced, "ModelCallFinished").map(({ cost }) => cost)).toEqual([0.018, 0.018, 0.018]);
});

test.each([
  [{ max_tokens: 10 }, 1],
  [{ max_tokens: null }, 4],
  [{ max_cost_usd: 1 }, 2],
])("a run that is started with %o makes %i calls", async (budget, calls) => {
  const session = await spender({ max_tokens: 30 });
  const run = await playOut(session, await startRun(session.studio, session.sessionId, "Go.", { budget }));
  expect(run.usage.calls).toBe(calls);
});

test("a budget that could not be enforced is reported", () => {
  const ann = assistant("ann", scripted("Hi."));
  for (const budget of [{ max_tokens: -1 }, { max_cost: 1 }, 5]) {
    expect(diagnose(withBudget(ann, budget))).toMatchObject([
      { severity: "error", message: expect.stringMatching(/must be|Did you mean “max_cost_usd”/) },
    ]);
  }
  expect(diagnose(roundRobin([withBudget(ann, { max_tokens: 9 })]))).toMatchObject([{ severity: "warning" }]);
});

test("a run without a journal keeps to its budget too", async () => {
  const budgetTracker = new BudgetTracker({
    budget: { max_tokens: 2000 },
    recorded: [],
    prices: async () => ({ own: [], list }),
  });
  const direct = directEffects({ callModel: async () => ({ content: "ok", usage }) }, { onMessage() {} });
  const running = runnerOf(team("RoundRobinGroupChat", ["ann", "bob"], { max_turns: 9 })).run({
    task: "Go.",
    effects: budgetedEffects(direct, budgetTracker, { onNotice() {} }),
    signal: new AbortController().signal,
  });
  await expect(running).rejects.toMatchObject({
    result: { messages: { length: 3 }, stop_reason: "Token budget of 2000 reached: this run has used 2200 tokens." },
  });
});
