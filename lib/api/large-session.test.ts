import { expect, onTestFinished, test, vi } from "vitest";
import { Packer } from "@/db/runs/texts";
import { assistant, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";

const MOST_AT_ONCE = 700_000;
const texts = Array.from({ length: 600 }, (_, index) => `${index} ${"word ".repeat(800)}`);
const messages = texts.map((content) => ({ content, source: "user", type: "UserMessage" }));

async function openSession() {
  const api = await apiWith(() => assistant("ann", scripted("One.", "Two.")));
  const address = `${api.origin}/api/sessions/${api.sessionId}`;
  const state = { ...(await (await fetch(`${address}/state`)).json()), llm_context: { messages } };
  return { ...api, address, state, load: (body) => fetch(`${address}/state`, { method: "PUT", body }) };
}

test("a large session is parsed, stored and written a little at a time", async () => {
  const { address, state, load, complete } = await openSession();
  const body = JSON.stringify(state);
  onTestFinished(() => void vi.restoreAllMocks());
  const [parse, stringify] = [vi.spyOn(JSON, "parse"), vi.spyOn(JSON, "stringify")];
  const takeRows = vi.spyOn(Packer.prototype, "takeRows");

  const loaded = await (await load(body)).text();
  const downloaded = await (await fetch(`${address}/state`)).text();
  await complete("Go on.");
  const longest = (lengths) => lengths.reduce((most, length) => Math.max(most, length), 0);
  const stored = takeRows.mock.results.map(({ value }) => value.reduce((size, row) => size + row.value.length, 0));
  expect(longest(stored)).toBeLessThan(MOST_AT_ONCE);
  expect(longest(parse.mock.calls.map(([text]) => text.length))).toBeLessThan(MOST_AT_ONCE);
  expect(longest(stringify.mock.results.map(({ value }) => value?.length ?? 0))).toBeLessThan(MOST_AT_ONCE);
  expect(loaded === downloaded).toBe(true);
  expect(JSON.parse(downloaded)).toEqual(state);
});

test("a large history and its export are written a little at a time", async () => {
  const { address, complete } = await openSession();
  await complete(texts.map((content) => ({ type: "TextMessage", source: "user", content })));
  onTestFinished(() => void vi.restoreAllMocks());
  const stringify = vi.spyOn(JSON, "stringify");
  for (const path of ["history", "export"]) {
    const { runs } = await (await fetch(`${address}/${path}`)).json();
    const said = runs[0].messages ?? runs[0].events.map(({ event }) => event);
    expect(said.filter(({ source }) => source === "user").map(({ content }) => content)).toEqual(texts);
  }
  expect(stringify.mock.results.filter(({ value }) => value?.length > MOST_AT_ONCE).length).toBe(0);
});

test("a large state may have a byte order mark, and a broken one is refused with its cause", async () => {
  const { state, load } = await openSession();
  const body = JSON.stringify(state);
  expect((await load(`\ufeff${body}`)).status).toBe(200);
  for (const [broken, cause] of [
    [body.slice(0, -1), "not valid JSON"],
    ["[".repeat(100_000), "levels deep"],
    [`[${"0,".repeat(1_000_000)}0]`, "JSON values"],
  ]) {
    expect((await (await load(broken)).json()).error.message).toContain(cause);
  }
});
