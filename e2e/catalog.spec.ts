import { once } from "node:events";
import { createServer } from "node:http";
import { assistant, model as modelAt } from "../testing/components";
import { StudioProcess } from "../testing/studio-process";
import { test as base, button, expect, region, said, send } from "./fixtures";

const PRICES = { input_mtok: 5, cache_read_mtok: 0.5, output_mtok: 30 };
const LIST = [
  {
    id: "openai",
    name: "OpenAI",
    api_pattern: "https://api\\.openai\\.com",
    model_match: { starts_with: "gpt-" },
    models: [{ id: "gpt-9", match: { equals: "gpt-9" }, prices: PRICES }],
  },
];

const ANSWERS = {
  "/v1/models": {
    data: [
      { id: "seer", context_length: 65_536, architecture: { input_modalities: ["text", "image"] } },
      { id: "quiet" },
    ],
  },
  "/api/tags": { models: [{ name: "qwen3:8b" }] },
  "/api/show": {
    model_info: { "general.architecture": "qwen3", "qwen3.context_length": 40_960 },
    capabilities: ["completion", "tools"],
  },
  "/v1/chat/completions": {
    choices: [{ index: 0, finish_reason: "stop", message: { role: "assistant", content: "Hello." } }],
    usage: {
      prompt_tokens: 100_000,
      completion_tokens: 100,
      total_tokens: 100_100,
      prompt_tokens_details: { cached_tokens: 95_000 },
      completion_tokens_details: { reasoning_tokens: 60 },
    },
  },
};

/** One server stands for the models and for the price list's address. It answers by path. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  remote: async ({}, use) => {
    const answers = { ...ANSWERS };
    const server = createServer(({ url }, response) =>
      response
        .writeHead(answers[url] ? 200 : 404, { "content-type": "application/json" })
        .end(JSON.stringify(answers[url] ?? {})),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({ answers, origin: `http://127.0.0.1:${server.address().port}` });
    server.close();
    server.closeAllConnections();
  },
  studio: async ({ remote }, use) => {
    const studio = await new StudioProcess({
      env: { TEAMWRIGHT_PRICE_LIST_URL: `${remote.origin}/data.json` },
    }).start();
    await use(studio);
    await studio.remove();
  },
});

test("picking a model fills in what its server tells, and Ollama's window stays modest", async ({
  page,
  studio,
  remote,
}) => {
  const dialog = page.getByRole("dialog");
  const [window, images] = [dialog.getByLabel("Context window"), dialog.getByLabel("Sees images")];
  async function pick(name) {
    await button(dialog, "List models").click();
    await button(dialog, name).click();
  }
  await page.goto(`${studio.origin}/library`);
  await button(page, "Connect a model").click();
  await dialog.getByLabel("Base URL").fill(`${remote.origin}/v1`);
  await pick("seer");
  await expect(window).toHaveValue("65536");
  await expect(images).toHaveValue("true");
  await pick("quiet");
  await expect(dialog).toContainText("it is taken to be 128,000 tokens");
  await expect(window).toHaveValue("");
  await expect(images).toHaveValue("");

  await dialog.getByRole("radio", { name: "Azure" }).click();
  await dialog.getByRole("switch", { name: "Sign in with Entra ID" }).click();
  await expect(dialog.getByLabel("API key")).toHaveCount(0);

  await dialog.getByRole("radio", { name: "Ollama" }).click();
  await dialog.getByLabel("Host").fill(remote.origin);
  await pick("qwen3:8b");
  await expect(dialog).toContainText("can take up to 40,960 tokens");
  await expect(window).toHaveValue("16384");
  await window.fill("8192");
  await button(dialog, "Connect").click();
  await expect(region(page, "Models")).toContainText("qwen3:8b on Ollama");
  const [{ component }] = (await studio.api("GET", "/library")).items;
  expect(component.config).toMatchObject({ model: "qwen3:8b", context_window: 8192, sees_images: "no" });
});

test("a refreshed list prices a new model's cached tokens, and the timeline shows them", async ({
  page,
  studio,
  remote,
}) => {
  await page.goto(`${studio.origin}/library/prices`);
  const list = region(page, "Price list");
  await button(list, "Refresh the list").click();
  await expect(list.getByRole("alert")).toContainText("status 404");
  remote.answers["/data.json"] = LIST;
  await button(list, "Refresh the list").click();
  await expect(list).toContainText(/Fetched from 127\.0\.0\.1:\d+ on \d{4}-\d\d-\d\d at/);

  await page.getByLabel("Model name").fill("mine");
  await page.getByLabel("Dollars per million tokens in").fill("2");
  await page.getByLabel("Dollars per million tokens out").fill("8");
  await page.getByLabel("Dollars per million read from the cache").fill("0");
  await button(page, "Set price").click();
  await expect(region(page, "Prices")).toContainText("$2 in · $8 out · $0 cached");

  const team = assistant("ann", modelAt(`${remote.origin}/v1`, { model: "gpt-9" }));
  await page.goto(`${studio.origin}/sessions/${await studio.session(team)}`);
  await send(page, "Hi.");
  await expect(said(page, "ann")).toContainText("Hello.");
  await page.getByRole("button", { name: /100,100 tokens, 95% cached/ }).click();
  await expect(region(page, "Selected step")).toContainText(
    "100,000 in (95,000 cached) · 100 out (60 thinking) · $0.07",
  );
  await page.getByRole("button", { name: /^100,100 tokens · \$0\.07/ }).click();
  await expect(page.getByRole("dialog", { name: "Tokens and cost" })).toContainText(
    "The tokens in include 95,000 cached.",
  );
});
