import { calcPrice, waitForUpdate } from "@pydantic/genai-prices";
import { expect, test, vi } from "vitest";
import { anthropicModel, ollamaModel } from "@/lib/config/kinds/models";
import { costFunctionOf } from "@/lib/runtime/pricing";
import { component, model } from "@/testing/components";
import { priceListWith } from "@/testing/price-list";
import { isLocalAddress } from "./hosted-model";
import { builtInPriceList as list, PriceList } from "./price-list";

const named = (name, address = undefined) => model(address, { model: name });
const claude = (name) => component(anthropicModel.provider, "model", { model: name });
const none = () => undefined;

async function costOf(client, [prompt_tokens, completion_tokens], token_details = undefined, own = []) {
  const cost = await costFunctionOf(client, { own, list }, none);
  return cost({ usage: { prompt_tokens, completion_tokens }, token_details });
}

test.each([
  // 5,000 × $5 + 95,000 × $0.50 + 100 × $30
  ["cached tokens", named("gpt-5.5"), [100_000, 100], { cache_read_tokens: 95_000 }, 0.0755],
  ["no cached tokens", named("gpt-5.5"), [100_000, 100], undefined, 0.503],
  // 100,000 × $10 + 200,000 × $1 + 100 × $45
  ["a prompt in the higher tier", named("gpt-5.5"), [300_000, 100], { cache_read_tokens: 200_000 }, 1.2045],
  // 1,000 × $2 + 6,000 × $0.10 + 3,000 × $2.50 + 500 × $10
  [
    "a cache that is read and written, and thinking",
    claude("claude-sonnet-5-5"),
    [10_000, 500],
    { cache_read_tokens: 6000, cache_write_tokens: 3000, reasoning_tokens: 400 },
    0.0151,
  ],
  ["more cached tokens than the prompt has", named("gpt-5.5"), [1000, 0], { cache_read_tokens: 5000 }, 0.0005],
  ["a cache write that has no rate", named("gpt-5.5"), [1000, 0], { cache_write_tokens: 1000 }, 0.005],
])("the list prices %s", async (_, client, tokens, details, cost) => {
  expect(await costOf(client, tokens, details)).toBeCloseTo(cost, 9);
});

test("the user's own price has cached rates, which default to the input's, and holds for a local model", async () => {
  const [local, details] = [
    named("qwen3", "http://localhost:8080/v1"),
    { cache_read_tokens: 600, cache_write_tokens: 300 },
  ];
  const price = { model: "qwen3", input: 10, output: 20 };
  expect(await costOf(local, [1000, 100], details, [price])).toBeCloseTo(0.012, 9);
  expect(await costOf(local, [1000, 100], details, [{ ...price, cacheRead: 0, cacheWrite: 20 }])).toBeCloseTo(0.009, 9);
});

test.each([
  "claude-opus-4-10",
  "claude-sonnet-4-6-turbo",
  "gemini-3.8-flash-nano",
  "gemini-3.5-flash-8b",
  "gpt-5-nano-2",
])("%s is not priced as the model whose name it starts with", async (name) => {
  await list.find(named("gpt-5.5"));
  expect(calcPrice({}, name)).not.toBeNull();
  expect(await list.find(named(name), none)).toBeUndefined();
});

test.each([
  "claude-haiku-4-5-20251001",
  "claude-sonnet-4-20250514",
  "claude-3-5-haiku-latest",
  "gemini-2.0-flash-001",
  "gemini-2.5-pro-preview-05-06",
  "gemini-flash-latest",
  "mistral-large-latest",
  "GPT-5.5-2026-04-23",
  "openai/gpt-5.5",
])("%s is a name of a listed model", async (name) => {
  expect(await list.find(named(name), none)).toBeDefined();
});

test("every model of the large makers is found by its id, and costs what the library says", async () => {
  await list.find(named("gpt-5.5"));
  const makers = (await waitForUpdate()).filter(({ id }) => ["openai", "anthropic", "google"].includes(id));
  const counts = { input_tokens: 1000, cache_read_tokens: 500, cache_write_tokens: 200, output_tokens: 100 };
  const ids = makers.flatMap(({ models }) => models.map(({ id }) => id)).filter((id) => calcPrice(counts, id));
  expect(ids.length).toBeGreaterThan(100);
  for (const id of ids) {
    const cost = await costOf(named(id), [1000, 100], { cache_read_tokens: 500, cache_write_tokens: 200 });
    expect(cost, id).toBeCloseTo(calcPrice(counts, id).total_price, 9);
  }
});

test("a local model has no list price, unless only its maker can run it", async () => {
  const local = "http://192.168.1.20:8000/v1";
  for (const name of ["deepseek-chat", "mistral-large-latest"]) {
    expect(await list.find(named(name, "https://gateway.example.test/v1"), none)).toBeDefined();
    expect(await list.find(named(name, local), none)).toBeUndefined();
    expect(await list.find(named(name), (setting) => ({ OPENAI_BASE_URL: local })[setting])).toBeUndefined();
  }
  expect(await list.find(named("gpt-oss-120b", local), none)).toBeUndefined();
  expect(await list.find(named("gpt-5.5", local), none)).toBeDefined();
  expect(await list.find(component(ollamaModel.provider, "model", { model: "gpt-5.5" }), none)).toBeUndefined();
});

test("an address is local by how it is written", () => {
  const isLocal = (host) => isLocalAddress(`http://${host}:8080/v1`);
  const local = [
    "localhost",
    "127.1",
    "[::1]",
    "[::ffff:10.0.0.2]",
    "0.0.0.0",
    "172.20.0.3",
    "100.64.0.9",
    "[fd00::1]",
  ];
  const names = ["vllm", "studio.local.", "host.docker.internal", "box.tail1.ts.net"];
  expect([...local, ...names].filter((host) => !isLocal(host))).toEqual([]);
  expect(["api.example.com", "models.test", "8.8.8.8", "localhost.example.com"].filter(isLocal)).toEqual([]);
});

test("a model that ANTHROPIC_BASE_URL puts on this computer has no hosted price", async () => {
  const at = (address) =>
    list.find(claude("deepseek-chat"), (name) => (name === "ANTHROPIC_BASE_URL" ? address : undefined));
  expect([await at(undefined), await at("http://127.0.0.1:9")]).toEqual([expect.anything(), undefined]);
});

test("a fetched list whose pattern backtracks gives way to the built-in one", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const fetched = new PriceList(priceListWith({ id: "gpt-x", match: { regex: "^(.*)*(.*)*(.*)*!" } }));
  expect(await fetched.find(named("gpt-4o-mini-2024-07-18"), none)).toBeDefined();
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("TEAMWRIGHT_MAX_PATTERN_MS"));
  warn.mockRestore();
});
