import { DEFAULT_MODELS } from "../lib/config/kinds/models/default-models";
import { startOAuthMcpServer } from "../testing/mcp/oauth-server";
import { startProxyServer } from "../testing/proxy-server";
import { startScriptedServer } from "../testing/scripted-server";
import { StudioProcess } from "../testing/studio-process";
import { currentClaude } from "../testing/vendors/anthropic";
import { currentOpenAi } from "../testing/vendors/openai";
import { canvas, drawLink, entry, expectAutoGenToLoad, exportJson, newTeam, nonMember } from "./canvas-helpers";
import { test as base, button, card, drag, expect, inspector, region, said, saved, send } from "./fixtures";

const NO_OUTSIDE_NAMES = new URL("../testing/no-outside-names.mjs", import.meta.url);
const KEYS = { openai: "the-openai-key", anthropic: "the-anthropic-key" };

/** What one call costs in millionths of a dollar: the mocks' token counts, times the vendors' prices per million. */
const GPT_CALL = 2000 * 0.1 + 8000 * 0.01 + 500 * 0.5;
const CLAUDE_CALL = 100 * 2 + 9000 * 0.1 + 900 * 2.5 + 600 * 10;

/** The connection test asks for a reply, and then for a call of its own tool. */
const testReply = (tools) => (tools.length ? { calls: [[tools[0], { city: "Oslo" }]] } : { text: "OK" });

/** The desk counts the words, hands to the clerk, and hands to the user when the clerk is done. */
function desk({ tools, results, body }) {
  if (results.length && !tools.length) return { text: `That is ${results[0]} words.` };
  if (!tools.includes("count_words")) return testReply(tools);
  const { role, content } = body.input.at(-1);
  if (role === "assistant") return { calls: [["transfer_to_clerk", {}]] };
  return { calls: [content.startsWith("clerk said") ? ["transfer_to_user", {}] : ["count_words", { text: content }]] };
}

function clerk({ tools, results, body }) {
  if (!body.system) return testReply(tools);
  if (results.length) return { text: `${body.system} ${results[0]}` };
  if (JSON.stringify(body.messages.slice(-2)).includes("High tide")) return { calls: [["transfer_to_desk", {}]] };
  return { reasoning: "I need the tide table.", calls: [["high_tide", { port: "Brest" }]] };
}

/** An office: every server has an outside name, which only the proxy can reach. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  office: async ({}, use) => {
    const gpt = await startScriptedServer(currentOpenAi(desk, { key: KEYS.openai, models: [DEFAULT_MODELS.openai] }));
    const claude = await startScriptedServer(
      currentClaude(clerk, { key: KEYS.anthropic, models: [DEFAULT_MODELS.anthropic] }),
    );
    const tides = await startOAuthMcpServer({ name: "tides.test" });
    const portOf = ({ origin }) => Number(new URL(origin).port);
    const hosts = { "openai.test": portOf(gpt), "anthropic.test": portOf(claude), "tides.test": tides.port };
    const proxy = await startProxyServer({ hosts, credentials: "ann:proxy-password" });
    await use({ gpt, claude, tides, proxy });
    for (const server of [proxy, gpt, claude, tides]) await server.close();
  },
  studio: async ({ office: { proxy, tides } }, use) => {
    const env = { ...proxy.environment, ...tides.environment, NODE_OPTIONS: `--import ${NO_OUTSIDE_NAMES}` };
    const studio = await new StudioProcess({ env }).start();
    await use(studio);
    await studio.remove();
  },
});

async function addAgent(page, { name, at, service, address, key, model }) {
  const [form, dialog] = [inspector(page), page.getByRole("dialog")];
  await drag(page, entry(page, "Assistant"), canvas(page), at);
  await form.getByLabel("Name", { exact: true }).fill(name);
  await form.getByLabel("Instructions").fill("Be brief.");
  await form.getByRole("button", { name: /^(Add to|Replace) Model/ }).click();
  await page.getByRole("menuitem", { name: "Connect a model…" }).click();
  await dialog.getByRole("radio", { name: service, exact: true }).click();
  await dialog.getByLabel("Base URL").fill(address);
  await dialog.getByLabel("API key").fill(key);
  await dialog.getByLabel("Model name").clear();
  await button(dialog, "List models").click();
  await button(dialog, model).click();
  await button(dialog, "Test the connection").click();
  await expect(dialog).toContainText(`${model} replies and calls tools.`);
  await button(dialog, "Connect").click();
  await expect(card(page, name)).toContainText(model);
}

test("behind a proxy, a swarm on current models is built, signed in, edited, forked, priced and exported", async ({
  page,
  studio,
  office: { gpt, claude, tides, proxy },
}) => {
  test.slow();
  const form = inspector(page);
  await newTeam(page);
  await drag(page, entry(page, "Hand off"), canvas(page));
  const openAi = {
    service: "OpenAI",
    address: "http://openai.test/v1",
    key: KEYS.openai,
    model: DEFAULT_MODELS.openai,
  };
  const anthropic = {
    service: "Anthropic",
    address: "http://anthropic.test",
    key: KEYS.anthropic,
    model: DEFAULT_MODELS.anthropic,
  };
  await addAgent(page, { name: "desk", at: [0.5, 0.5], ...openAi });
  await addAgent(page, { name: "clerk", at: [0.35, 0.8], ...anthropic });
  await drag(page, entry(page, "Python function"), card(page, "desk"));
  await drag(page, entry(page, "MCP server"), card(page, "clerk"));
  await form.getByLabel("Address").fill(tides.url);
  await form.getByLabel("Address").blur();
  const signIn = form.getByRole("region", { name: "Sign-in to tides.test" });
  const [tab] = await Promise.all([page.context().waitForEvent("page"), button(signIn, "Sign in").click()]);
  await button(tab, "Allow").click();
  await expect(tab.getByRole("heading")).toContainText("You are signed in");
  await tab.close();
  await drawLink(page, "desk", "clerk");
  await drawLink(page, "clerk", "desk");
  await drawLink(page, "desk", nonMember(page, "You"));

  const chat = region(page, "Chat");
  const handedBack = chat.getByText("desk handed the conversation to you");
  await button(page, "Test").click();
  await send(page, "When is high tide?");
  await expect(handedBack).toHaveCount(1, { timeout: 60_000 });
  await expect(chat).toContainText("That is 4 words.");
  await expect(chat).toContainText("Be brief. High tide in Brest is at 06:12.");

  await button(card(page, "clerk"), "clerk").click();
  await form.getByLabel("Instructions").fill("Be thorough.");
  await saved(page);
  await studio.restart();
  tides.authority.expireAccessTokens();
  const [session] = (await studio.api("GET", "/sessions")).items;
  const builder = page.url();
  await page.goto(`${studio.origin}/sessions/${session.id}`);
  await send(page, "And tomorrow?");
  await expect(chat).toContainText("Be thorough. High tide in Brest is at 06:12.", { timeout: 60_000 });
  await expect(handedBack.last()).toBeVisible();
  const runs = (await studio.api("GET", `/sessions/${session.id}/runs`)).items;
  for (const { id } of runs) {
    const calls = (await studio.allEvents(id)).filter(({ type }) => type === "ModelCallFinished");
    const millionths = calls.map(({ cost }) => Math.round(cost * 1e6));
    expect(millionths).toEqual([...Array(3).fill(GPT_CALL), ...Array(3).fill(CLAUDE_CALL), GPT_CALL]);
  }
  // Two runs of 4 × $0.00053 + 3 × $0.00935.
  await expect(page.getByRole("button", { name: /^147,600 tokens · \$0\.060? / })).toBeVisible();

  const turn = said(page, "desk").filter({ hasText: "That is 2 words." });
  await turn.getByText("That is 2 words.").hover();
  await turn.getByRole("button", { name: "Fork from here" }).nth(1).click();
  const dialog = page.getByRole("dialog", { name: "Fork from here" });
  await dialog.getByLabel("Agent", { exact: true }).selectOption({ label: "clerk" });
  await dialog.getByLabel("Instructions").fill("Be kind.");
  await button(dialog, "Fork and run").click();
  await expect(chat).toContainText("Be kind. High tide in Brest is at 06:12.", { timeout: 60_000 });
  await expect.poll(() => gpt.requests.at(-1).body.input.at(-1).content).toMatch(/^clerk said/);

  const reasoning = gpt.requests.at(-1).body.input.filter(({ encrypted_content }) => encrypted_content);
  expect(reasoning).toHaveLength(7);
  // The connection test was the one request with tools that went to Chat Completions.
  expect(gpt.requests.filter(({ url, body }) => url.endsWith("/completions") && body.tools)).toHaveLength(1);
  // Three calls in each of three runs, and one that Claude refused, once, because it ended with its own words.
  expect(claude.requests.filter(({ body }) => body?.system)).toHaveLength(10);
  expect(tides.authority.refreshes).toBe(1);
  expect(new Set(proxy.requests.map(({ target }) => target))).toEqual(
    new Set(["openai.test:80", "anthropic.test:80", "tides.test:443"]),
  );

  await page.goto(builder);
  expect(await exportJson(page)).not.toMatch(/the-(openai|anthropic)-key|proxy-password/);
  await expectAutoGenToLoad(page);
});
