import { expect, test, vi } from "vitest";
import { UsageSummary } from "@/lib/cli/usage-summary";
import { assistant, model } from "@/testing/components";
import { playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { priceListWith, servePriceList } from "@/testing/price-list";

const listOf = (prices) => priceListWith({ id: "gpt-9", prices });

async function setUp(list) {
  const [server, source] = [await serve(), await servePriceList(list)];
  const session = await studioWith(assistant("ann", model(server.url, { model: "gpt-9" })));
  // Each call takes 11 tokens in and 7 out.
  const costOfRun = async () => (await playOut(session, await session.start("Go."))).usage.cost;
  return { session, source, costOfRun };
}

test("a list is fetched only when asked for, prices the next call, and outlasts a restart", async () => {
  const { session, source, costOfRun } = await setUp(listOf({ input_mtok: 1000, output_mtok: 2000, new_unit: 1 }));
  expect([await costOfRun(), await session.studio.prices.fetchedList()]).toEqual([undefined, null]);
  expect(source.requests).toEqual([]);

  const [fetched] = await Promise.all([session.studio.prices.refreshList(), session.studio.prices.refreshList()]);
  expect([fetched, source.requests.length]).toMatchObject([{ source: source.host, models: 1 }, 1]);
  expect(await costOfRun()).toBeCloseTo(0.025, 9);

  source.list = listOf([
    { prices: { input_mtok: 1, output_mtok: 1 } },
    { constraint: { start_date: "2020-01-01" }, prices: { input_mtok: 2000, output_mtok: 4000 } },
  ]);
  const second = await session.studio.prices.refreshList();
  expect(await costOfRun()).toBeCloseTo(0.05, 9);
  await session.restart();
  expect([await costOfRun(), await session.studio.prices.fetchedList()]).toEqual([expect.closeTo(0.05, 9), second]);
  const list = await session.studio.prices.priceList();
  expect(
    await list.find(model(undefined, { model: "gpt-5.5" })),
    "a model that only the built-in list has",
  ).toBeDefined();
});

test("a list that cannot be used replaces nothing", async () => {
  const { session, source, costOfRun } = await setUp(listOf({ input_mtok: 1000, output_mtok: 2000 }));
  const fetched = await session.studio.prices.refreshList();
  for (const [list, cause] of [
    [undefined, "status 404"],
    ["<html>Sign in</html>", "not a JSON list"],
    [[], "no models"],
    [listOf({ input_mtok: -1 }), "[0].models[0].prices"],
    [listOf({ cache_read_mtok: 1 }), "input_mtok"],
    [listOf([{ constraint: { moon: "full" }, prices: { input_mtok: 1 } }]), "constraint"],
    [priceListWith({ id: "gpt-9", match: { regex: "(" } }), "match"],
  ]) {
    source.list = list;
    await expect(session.studio.prices.refreshList()).rejects.toThrow(cause);
  }
  vi.stubEnv("TEAMWRIGHT_PRICE_LIST_URL", "data.json");
  await expect(session.studio.prices.refreshList()).rejects.toThrow("TEAMWRIGHT_PRICE_LIST_URL must start with");
  expect([await costOfRun(), await session.studio.prices.fetchedList()]).toEqual([expect.closeTo(0.025, 9), fetched]);
});

test("cached rates are kept, replaced and removed with their price", async () => {
  const { prices } = (await setUp([])).session.studio;
  const plain = { model: "Mine", input: 2, output: 8 };
  await prices.set({ ...plain, cacheRead: 0, cacheWrite: 2.5 });
  await prices.set({ ...plain, model: "cacheRead:mine" });
  expect(await prices.list()).toEqual([
    { ...plain, model: "cacheRead:mine" },
    { ...plain, cacheRead: 0, cacheWrite: 2.5 },
  ]);
  await prices.delete("cacheRead:mine");
  await Promise.all([prices.set(plain), prices.set(plain)]);
  expect(await prices.list()).toEqual([plain]);
  await prices.set({ ...plain, cacheRead: 1 });
  await prices.delete("MINE");
  await expect(prices.delete("mine")).rejects.toThrow("no price");
});

test("the command line's summary names cached and thinking tokens, and prices them", async () => {
  const summary = new UsageSummary();
  summary.add(model(undefined, { model: "gpt-5.5" }), {
    usage: { prompt_tokens: 100_000, completion_tokens: 100 },
    token_details: { cache_read_tokens: 95_000, reasoning_tokens: 60 },
  });
  const { appdir } = (await setUp([])).session;
  expect(await summary.describe(appdir)).toMatch(/^100,100 tokens \(95,000 cached, 60 thinking\) · \$0\.07[56] · /);
});
