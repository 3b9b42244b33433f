import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { ledger } from "../lib/config/templates/parts";
import { roundRobin } from "../testing/components";
import { StudioProcess } from "../testing/studio-process";
import { attachment, click, seeingModel, site, surfing, textIn, type, visit, webSurfer } from "../testing/surfers";
import { test as base, expect, region, said, send } from "./fixtures";

const PAGES = {
  "/": `<title>Seed shop</title><h1>Seed shop</h1>
    <form action="/order"><label>Name <input name="name"></label> <label>Town <input name="town"></label> <button>Order</button></form>`,
  "/order": `<title>Thank you</title><h1>Thank you</h1><a href="/care" target="_blank">How to grow them</a>`,
  "/care": `<title>Growing beans</title><h1>Growing beans</h1><a href="/prices">Price list</a>
    <p style="margin-top: 2000px">Water on Tuesdays.`,
  "/prices": attachment("prices.csv", "seed,price\nbean,3\npea,4\n"),
};

const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  shop: async ({}, use) => {
    const paths = [];
    const server = createServer(site(PAGES)).on("request", ({ url }) => paths.push(url));
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use({ origin: `http://127.0.0.1:${server.address().port}`, paths });
    server.close();
    server.closeAllConnections();
  },
  studio: async ({ model, shop }, use) => {
    const env = { OPENAI_BASE_URL: model.url, TEAMWRIGHT_SEARCH_URL: `${shop.origin}/care?q={query}` };
    const studio = await new StudioProcess({ env }).start();
    await use(studio);
    await studio.remove();
  },
});

test("the chat shows each step of a web surfer with its screenshot", async ({ page, model, studio, shop }) => {
  const { origin } = new URL(studio.link);
  const script = surfing([
    type("Name", "Ada"),
    type("Town", "Ely"),
    click("Order"),
    click("How to grow them"),
    click("Price list"),
    visit(origin),
    ["answer_question", { question: "When should I water them?" }],
  ]);
  model.script = (request) => (request.tools ? script(request) : /Water on \w+/.exec(textIn(request))[0]);
  const team = roundRobin([webSurfer(seeingModel(model.url), shop.origin)], { max_turns: 7 });
  await page.goto(`${origin}/sessions/${await studio.session(team)}`);

  await send(page, "Order beans for Ada in Ely, and find out how to grow them.");

  const chat = region(page, "Chat");
  await expect(said(page, "surfer").last()).toContainText(/Water on Tuesdays(?!\.)/, { timeout: 90_000 });
  expect(shop.paths).toContain("/order?name=Ada&town=Ely");
  await expect(chat).toContainText("it is Teamwright itself");
  await expect(chat).toContainText("I downloaded 'prices.csv' to downloads/prices.csv.");
  const screenshot = chat.getByRole("img", { name: "Screenshot of the page" }).last();
  await expect.poll(() => screenshot.evaluate((image) => image.naturalWidth)).toBe(1440);
  const download = page.waitForEvent("download");
  await chat.getByRole("link", { name: /prices\.csv/ }).click();
  expect(await readFile(await (await download).path(), "utf8")).toContain("bean,3");
});

test("the Magentic-One template downloads a file, reads it and adds it up", async ({ page, model, shop }) => {
  const code =
    "import csv\nprint('Total', sum(int(row['price']) for row in csv.DictReader(open('downloads/prices.csv'))))";
  model.script = surfing([
    "The shop has a price list.",
    "Download it, read it and add it up.",
    ledger("Not yet.", "web_surfer", "Find the shop."),
    ["web_search", { query: "bean seeds" }],
    ledger("Not yet.", "web_surfer", "Download the price list."),
    click("Price list"),
    ledger("Not yet.", "file_surfer", "Open the price list."),
    { calls: [["open_path", { path: "downloads/prices.csv" }]] },
    ledger("Not yet.", "coder", "Add up the prices."),
    `\`\`\`python\n${code}\n\`\`\``,
    ledger("Not yet.", "executor", "Run it."),
    ledger("It is added up."),
    "One of each costs 7.",
  ]);
  await page.getByRole("button", { name: "Magentic-One", exact: true }).click();
  await page.getByRole("button", { name: "Test", exact: true }).click();

  await send(page, "What does one of each seed cost?");

  await expect(region(page, "Chat")).toContainText("One of each costs 7.", { timeout: 100_000 });
  expect(shop.paths).toContain("/care?q=bean+seeds");
  expect(textIn(model.requests.at(-1))).toMatch(/Path: downloads\/prices\.csv[\s\S]*pea[\s\S]*Total 7/);
});
