import { beforeAll, expect, onTestFinished, test } from "vitest";
import { openAiModel } from "@/lib/config/kinds/models";
import { modelAdapters } from "@/lib/models";
import { openStudio } from "@/lib/studio/studio";
import { assistant, calculator, httpTool, model, person, roundRobin, scripted } from "@/testing/components";
import { latch, startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";

// The SDK loads on first use, which on a busy machine takes longer than the first test waits for a request.
beforeAll(
  () =>
    modelAdapters
      .get(openAiModel.provider)()
      .then(() => {}),
  60_000,
);

async function serve(...handlers) {
  const server = await startModelServer(...handlers);
  onTestFinished(server.close);
  return server;
}

const never = () => latch().opened;
const contents = (request) => request.messages.map(({ content }) => content);
const pair = (url) => roundRobin([assistant("ann", model(url)), assistant("bob", model(url))]);

test("a run goes on after a restart, with the same ids and times and no finished call repeated", async () => {
  const server = await serve((_, count) => ({ text: `Reply ${count}.`, hold: count === 2 ? never() : undefined }));
  const session = await studioWith(pair(server.url));
  const id = await session.start("Go.");
  await expect.poll(() => server.requests.length).toBe(2);
  const before = await session.events(id);

  await session.restart();
  const result = await session.studio.runs.result(await session.until(id, "completed"));

  expect(lines(result.messages)).toEqual(["user: Go.", "ann: Reply 1.", "bob: Reply 3."]);
  expect((await session.events(id)).slice(0, before.length)).toEqual(before);
  expect(server.requests.map(contents)).toEqual([["Go."], ["Go.", "Reply 1."], ["Go.", "Reply 1."]]);
});

test("a waiting run holds no lease, survives a restart and takes its answer", async () => {
  const session = await studioWith(roundRobin([person("kit"), assistant("ann", scripted("Noted."))]));
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  await session.restart(async () => {
    expect(await session.query("select lease from runs")).toEqual([null]);
  });

  expect((await session.until(id, "waiting")).pending).toMatchObject([{ kind: "question", agent: "kit" }]);
  await expect(session.studio.runs.answer(id, { approve: true })).rejects.toThrow("waits for a reply");
  await session.studio.runs.answer(id, { content: "Blue." });
  const result = await session.studio.runs.result(await session.until(id, "completed"));
  expect(lines(result.messages)).toEqual(["user: Go.", "kit: Blue.", "ann: Noted."]);
  await expect(session.studio.runs.answer(id, { content: "Again." })).rejects.toThrow("not waiting");
});

test.each([
  ["POST", false, 1],
  ["POST", true, 2],
  ["GET", undefined, 2],
])("a %s call of unknown outcome, with the answer %s, is made %i times", async (method, approve, times) => {
  const server = await serve(undefined, () => (server.toolRequests.length === 1 ? never() : "ordered"));
  const tools = [httpTool(server.port, { method, timeout: 60 })];
  const session = await studioWith(assistant("ann", scripted([["order", { item: "tea" }]]), { tools }));
  const id = await session.start("Go.");
  await expect.poll(() => server.toolRequests.length).toBe(1);
  await session.restart();

  if (approve !== undefined) {
    const { pending } = await session.until(id, "waiting");
    expect(pending).toMatchObject([{ kind: "repeat", tool: { name: "order", arguments: { item: "tea" } } }]);
    await session.studio.runs.answer(id, { approve });
  }
  const { messages } = await session.studio.runs.result(await session.until(id, "completed"));
  expect(server.toolRequests).toHaveLength(times);
  expect(messages.at(-1).content).toMatch(times === 2 ? "ordered" : "outcome is unknown");
});

test.each([
  ["a request", `update entries set record = replace(record, 'Go.', 'Other.') where key like '%ann%model'`],
  ["a place", `update entries set key = 'elsewhere/' || key where key like '%ann%'`],
])("a run whose record differs in %s says so and repeats nothing", async (_, change) => {
  const server = await serve();
  const session = await studioWith(roundRobin([assistant("ann", model(server.url)), person()]));
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  await session.restart(() => session.query(change));

  await session.studio.runs.answer(id, { content: "Yes." });
  expect((await session.until(id, "failed")).outcome.error.code).toBe("replay_mismatch");
  expect(server.requests).toHaveLength(1);
});

test.each(["stopped", "failed"])("a %s run leaves the state of its last completed turn", async (ending) => {
  const broken = ending === "failed" ? { status: 400, text: "no" } : { text: "late", hold: never() };
  const server = await serve((_, count) => (count === 2 ? broken : `Reply ${count}.`));
  const session = await studioWith(pair(server.url));
  const id = await session.start("Go.");
  await expect.poll(() => server.requests.length).toBe(2);
  if (ending === "stopped") await session.studio.runs.stop(id);
  await session.until(id, ending);

  const { messages } = await session.complete();
  expect(lines(messages)).toEqual(["bob: Reply 3.", "ann: Reply 4."]);
  expect(contents(server.requests[2])).toEqual(["Go.", "Reply 1."]);
});

test("stopping a waiting run keeps the turns before the question", async () => {
  const session = await studioWith(roundRobin([assistant("ann", scripted("Draft.")), person()]));
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  await session.studio.runs.stop(id);

  expect((await session.until(id, "stopped")).pending).toEqual([]);
  const { agent_states } = await session.studio.sessions.state(session.sessionId);
  expect(lines(agent_states.person.message_buffer)).toEqual(["user: Go.", "ann: Draft."]);
});

test("a session's runs take turns, and one that is stopped in the queue never starts", async () => {
  const first = latch();
  const server = await serve((_, count) => ({ text: `Reply ${count}.`, hold: count === 1 ? first.opened : undefined }));
  const session = await studioWith(assistant("ann", model(server.url)));
  const ids = [await session.start("One."), await session.start("Dropped."), await session.start("Two.")];
  await session.studio.runs.stop(ids[1]);
  await session.until(ids[1], "stopped");
  expect((await session.studio.runs.get(ids[2])).status).toBe("queued");

  first.open();
  await session.until(ids[2], "completed");
  expect(server.requests.map(contents)).toEqual([["One."], ["One.", "Reply 1.", "Two."]]);
});

test("a run keeps the team that it started with, and the next one carries over what still fits", async () => {
  const server = await serve();
  const ann = assistant("ann", model(server.url), { system_message: "Old." });
  const session = await studioWith(roundRobin([person(), ann]));
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  const edited = roundRobin([
    { ...ann, config: { ...ann.config, system_message: "New." } },
    assistant("cat", model(server.url)),
  ]);
  await session.studio.teams.save(session.teamId, { component: edited, grant: "everything" });
  await session.studio.runs.answer(id, { content: "Yes." });
  await session.until(id, "completed");
  await session.complete("More.");

  expect(server.requests.map(contents)).toEqual([
    ["Old.", "Go.", "Yes."],
    ["New.", "Go.", "Yes.", "Reply 1.", "More."],
    ["Go.", "Yes.", "Reply 1.", "More.", "Reply 2."],
  ]);
});

test("a scripted model keeps its place across runs and restarts", async () => {
  const session = await studioWith(assistant("ann", scripted("First.", "Second.")));
  await session.complete("One.");
  await session.restart();
  expect(lines((await session.complete("Two.")).messages)).toEqual(["user: Two.", "ann: Second."]);
});

test("every request can be read back as it was sent", async () => {
  const call = { calls: [["calculator", { expression: "1 + 1" }]] };
  const server = await serve((_, count) => (count % 2 ? call : `@@a text that looks like a reference ${count}`));
  const session = await studioWith(
    assistant("ann", model(server.url), { tools: [calculator()], reflect_on_tool_use: true }),
  );
  await session.complete("One.");
  const id = await session.start("Two.");
  await session.until(id, "completed");

  const { call: last } = (await session.events(id)).findLast(({ type }) => type === "ModelCallStarted");
  const { request, result } = await session.studio.runs.modelCall(id, last);
  const texts = (messages) => messages.map(({ content }) => content).filter((content) => /^(One|Two|@@)/.test(content));
  expect(request.messages).toHaveLength(7);
  expect(texts(request.messages)).toEqual(texts(server.requests[3].messages));
  expect(result.content).toBe("@@a text that looks like a reference 4");
});

test.each([
  ["in one run", (turns) => [1, turns]],
  ["across runs", (turns) => [turns / 2, 2]],
])("storage grows in step with the conversation %s", async (_, split) => {
  async function storedBytes(turns) {
    const [runs, max_turns] = split(turns);
    const script = (name) =>
      scripted(...Array.from({ length: turns }, (_, turn) => `${name} ${turn} ${"words ".repeat(30)}`));
    const session = await studioWith(
      roundRobin([assistant("ann", script("ann")), assistant("bob", script("bob"))], { max_turns }),
    );
    for (let run = 0; run < runs; run++) await session.complete("Go on.");
    const sums = [
      "length(event)) + sum(length(record)) from entries",
      "length(delta)) from snapshots",
      "length(value)) from texts",
    ];
    return (await session.query(`select ${sums.map((sum) => `(select sum(${sum})`).join(" + ")}`))[0];
  }
  expect(await storedBytes(100)).toBeLessThan(11 * (await storedBytes(10)));
});

test("a worker that has lost its lease writes nothing more", async () => {
  const reply = latch();
  const server = await serve(() => ({ text: "Late.", hold: reply.opened }));
  const session = await studioWith(pair(server.url));
  const id = await session.start("Go.");
  await expect.poll(() => server.requests.length).toBe(1);
  const before = await session.events(id);
  await session.query("update runs set lease = '1@elsewhere abc', lease_until = 9e15");

  reply.open();
  await expect.poll(() => server.requests[0].isClosed).toBe(true);
  await session.restart();
  expect(await session.events(id)).toEqual(before);
  expect(server.requests).toHaveLength(1);
});

test("a second studio on the same data follows a run and answers it", async () => {
  const session = await studioWith(roundRobin([person()]));
  const other = await openStudio(session.options);
  onTestFinished(other.close);
  const id = await session.start("Go.");
  const run = await session.until(id, "waiting");

  await other.runs.answer(id, { content: "From afar." });
  const seen = [];
  for await (const batch of session.studio.runs.watch(run, { after: 0, signal: new AbortController().signal }))
    seen.push(...batch);
  expect(seen.map(({ seq }) => seq)).toEqual(seen.map((_, index) => index + 1));
  expect(lines(seen.map(({ event }) => event))).toEqual(["user: Go.", "person: From afar."]);
});
