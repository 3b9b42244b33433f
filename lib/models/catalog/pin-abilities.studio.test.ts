import { expect, test } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { modelInfoOf, windowAssumption } from "@/lib/config/kinds/models/model-info";
import { resolveDefaults } from "@/lib/config/resolve";
import { Runner } from "@/lib/engine/runner";
import { directEffects } from "@/lib/runtime/direct-effects";
import { assistant, component, model, person, roundRobin } from "@/testing/components";
import { contents, eventIdOf, forkOf, playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { priceListWith, servePriceList } from "@/testing/price-list";
import { fileSurfer, webSurfer } from "@/testing/surfers";
import { pinAbilities } from "./pin-abilities";
import { builtInPriceList } from "./price-list";

const LOCAL = "http://127.0.0.1:1/v1";
const pinned = (team) => pinAbilities(resolveDefaults(team), async () => builtInPriceList);
const PAGE = {
  url: "",
  title: "",
  scroll: { top: 0, height: 1, total: 1 },
  text: "",
  metadata: "",
  targets: [],
  notes: [],
};

/** Whether a web surfer's second request holds what it said in its first turn. */
async function remembers(team) {
  const requests = [];
  const sources = {
    callTool: async () => ({ content: JSON.stringify(PAGE), isError: false }),
    async callModel({ request }) {
      requests.push(request);
      return { content: `Step ${requests.length}.`, usage: { prompt_tokens: 1, completion_tokens: 1 } };
    },
  };
  const runner = new Runner(team);
  for (const task of ["Go.", "Go on."])
    await runner.run({
      task,
      effects: directEffects(sources, { onMessage() {} }),
      signal: new AbortController().signal,
    });
  return contents(requests[1]).includes("Step 1.");
}

test.each([
  ["a listed model", { model: "gpt-6-sol" }, true, false],
  ["a model that no list has", { model: "gpt-9" }, true, true],
  ["a local model that shares a listed name", { model: "deepseek-chat" }, true, true],
  ["a model with a middling window", { model: "mine", context_window: 32_768 }, true, false],
  ["a model with a small window", { model: "gpt-6-sol", context_window: 4096 }, false, false],
])("the web surfer's memory on %s", async (_, config, isRemembered, isAssumed) => {
  const team = await pinned(webSurfer(model(LOCAL, config), "http://127.0.0.1:1"));
  expect(await remembers(team)).toBe(isRemembered);
  expect(windowAssumption(team.config.model_client) !== undefined).toBe(isAssumed);
});

test("a run that pinned nothing replays as it began", async () => {
  const client = model(LOCAL, { model: "openai/gpt-6-sol" });
  expect(await remembers(resolveDefaults(webSurfer(client, "http://127.0.0.1:1")))).toBe(false);
  expect(modelInfoOf(client).vision).toBe(false);
});

test.each([
  [{ model: "openai/gpt-6-sol" }, true],
  [{ model: "Qwen/Qwen3-VL-8B-Instruct" }, true],
  [{ model: "gemma3:1b" }, false],
  [{ model: "mine" }, false],
  [{ model: "mine", sees_images: "yes" }, true],
  [{ model: "gpt-4o", sees_images: "no" }, false],
  [{ model: "openai/gpt-6-sol", model_info: { vision: false } }, false],
])("a run and an export agree on whether %o sees images", async (config, vision) => {
  const client = model(LOCAL, config);
  expect(modelInfoOf((await pinned(assistant("ann", client))).config.model_client).vision).toBe(vision);
  expect(exportComponent(client).component.config.model_info.vision).toBe(vision);
});

test("a run says once that a surfer's window is assumed", async () => {
  const server = await serve();
  const session = await studioWith(roundRobin([fileSurfer(model(server.url))], { max_turns: 2 }));
  const { events } = await playOut(session, await session.start("Go."));
  expect(server.requests).toHaveLength(2);
  expect(events.flatMap(({ event }) => (event.type === "Notice" ? event.text : []))).toEqual([
    expect.stringContaining("window of test-model is not known, so it is taken to be 128,000 tokens"),
  ]);
});

test("a newer list changes the next run, and neither one that has begun nor its fork", async () => {
  const server = await serve();
  const client = model(server.url, { model: "gpt-9" });
  const model_context = component(
    "autogen_core.model_context.TokenLimitedChatCompletionContext",
    "chat_completion_context",
    { model_client: client },
  );
  const session = await studioWith(
    roundRobin([assistant("ann", client, { model_context }), person()], { max_turns: 3 }),
  );
  const task = "Go on. ".repeat(100);
  const id = await session.start(task);
  await session.until(id, "waiting");

  await servePriceList(priceListWith({ id: "gpt-9", context_window: 100 }));
  await session.studio.prices.refreshList();
  await session.restart();
  const run = await playOut(session, id);
  const fork = await forkOf(session, id, { eventId: eventIdOf(run, "Reply 1.") });
  expect([run.status, fork.status]).toEqual(["completed", "completed"]);
  expect(server.requests.map((request) => contents(request).includes(task))).toEqual([true, true, true]);

  await playOut(session, await session.start("Again."));
  expect(contents(server.requests.at(-1))).not.toContain(task);
});

test.each([
  [{ model: "gpt-6-sol" }, true],
  [{ model: "gpt-9" }, true],
  [{ model: "gpt-6-sol", context_window: 8192 }, false],
])("a long attachment reaches %o whole: %s", async (config, isWhole) => {
  const { studio, sessionId } = await studioWith(assistant("ann", model(LOCAL, config)));
  const bytes = Buffer.from(`${"word ".repeat(12_000)}The end.`);
  const { text } = await studio.attachments.attach(sessionId, "Read.", [{ name: "long.txt", bytes }]);
  expect(text.includes("The end.")).toBe(isWhole);
});
