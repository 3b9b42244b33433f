import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { expect, test, vi } from "vitest";
import { runsToCompareWith } from "@/lib/studio/runs/compare";
import { assistant, httpTool, model, roundRobin, scripted } from "@/testing/components";
import { contents, eventIdOf, forkOf, playOut } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { retryRun, startRun } from "@/testing/start-run";

const NOTES = { name: "notes.txt", bytes: Buffer.from("The code is 4417.") };
const ann = (url) => assistant("ann", model(url));

test("a downloaded state with photos is taken back, up to a limit that can be raised", async () => {
  const pair = () => roundRobin([assistant("ann", scripted("Nice.")), assistant("bob", scripted("Very."))]);
  const { studio, sessionId, origin, until } = await apiWith(pair);
  const bytes = Buffer.concat([Buffer.from([0xff, 0xd8, 0xff]), randomBytes(3.5 * 2 ** 20)]);
  await until(await startRun(studio, sessionId, "Look.", { files: [{ name: "photo.jpg", bytes }] }), "completed");
  const url = `${origin}/api/sessions/${sessionId}/state`;
  const put = (body) => fetch(url, { method: "PUT", body });
  const body = await (await fetch(url)).text();
  expect(body.length).toBeGreaterThan(12 * 2 ** 20);

  await studio.sessions.reset(sessionId);
  expect((await put(body)).status).toBe(200);
  expect(isDeepStrictEqual(await (await fetch(url)).json(), JSON.parse(body))).toBe(true);

  const long = JSON.parse(await (await fetch(`${origin}/api/sessions/${sessionId}/reset`, { method: "POST" })).text());
  long.agent_states.ann.message_buffer = Array(30_000).fill({ type: "TextMessage", source: "bob", content: "Hi." });
  expect((await put(JSON.stringify(long))).status).toBe(200);

  expect((await (await put(`[${"0,".repeat(1e6)}0]`)).json()).error.message).toMatch(/more than .* values/);
  vi.stubEnv("TEAMWRIGHT_MAX_STATE_MB", "1");
  const refused = await put(" ".repeat(2 ** 20 + 1));
  vi.unstubAllEnvs();
  expect((await refused.json()).error).toMatchObject({
    code: "too_large",
    message: expect.stringContaining("TEAMWRIGHT_MAX_STATE_MB"),
  });
});

test("a queued task can be read, and once it is taken back the stopped run goes on without it", async () => {
  const session = await apiWith(ann, (_, count) => ({ text: "Done.", hold: count === 1 && latch().opened }));
  const { studio, origin, start, until, model: server } = session;
  const first = await start("First.");
  await expect.poll(() => server.requests.length).toBe(1);
  const second = await start("Second.");
  expect(await (await fetch(`${origin}/api/runs/${second}/task`)).json()).toEqual({ task: "Second." });

  await studio.runs.stop(second);
  await studio.runs.stop(first);
  await until(first, "stopped");
  await until(await retryRun(studio, first), "completed");
  await expect(retryRun(studio, first)).rejects.toThrow("has moved on");
  await session.complete("Third.");
  expect(contents(server.requests.at(-1)).slice(-3)).toEqual(["First.", "Done.", "Third."]);
});

test("an edited message keeps its document in a fork, and no title shows the note of it", async () => {
  const session = await apiWith(ann);
  const { studio, sessionId, model: server } = session;
  const send = async (typed) => playOut(session, await startRun(studio, sessionId, typed, { files: [NOTES] }));
  const run = await send("Read this.");
  await forkOf(session, run.id, { eventId: eventIdOf(run, "Read this."), content: "Sum it up." });
  expect(contents(server.requests[1]).at(-1)).toMatch(/^Sum it up\.\n\n.*The code is 4417\./s);

  const { items } = await studio.search.sessions({ query: "read", page: { limit: 5 } });
  expect(items.find(({ id }) => id === sessionId).match.snippet.after).toBe(" this.");

  await send("");
  const titles = (await runsToCompareWith(studio, undefined)).map(({ title }) => title);
  expect(titles).toContain("Read this. › notes.txt");
});

test("a failed run carries its remedy, and a tool's missing secret is not the model's fault", async () => {
  const refused = await apiWith(ann, () => ({ status: 401, text: "No." }));
  expect((await playOut(refused, await refused.start("Go."))).outcome.error.remedy).toBe("connect_model");

  const tools = (port) => [httpTool(port, { headers: { Authorization: `\${ORDERS_KEY}` } })];
  const unset = await apiWith((url, { port }) => assistant("ann", model(url), { tools: tools(port) }));
  const { error } = (await playOut(unset, await unset.start("Go."))).outcome;
  expect(error).toEqual({ code: "secret_missing", message: expect.stringContaining("ORDERS_KEY") });
});
