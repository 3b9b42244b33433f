import { expect, onTestFinished, test } from "vitest";
import { assistant, httpTool, model, person, roundRobin, scripted } from "@/testing/components";
import { everyTeam, replyTo, resultFor } from "@/testing/every-team";
import { contents, playOut, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { openWithWorker, studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { startRun } from "@/testing/start-run";
import { flow } from "@/testing/teams";
import { startWebServer } from "@/testing/web-server";

const signal = new AbortController().signal;
const stored = (deliveries) => deliveries.filter(({ seq }) => seq);

async function secondStudio({ options }) {
  const other = await openWithWorker(options);
  onTestFinished(other.close);
  return other;
}

test("readers that reconnect after every batch, in this process or another, get each event once", async () => {
  const server = await serve(replyTo, resultFor);
  const session = await studioWith(everyTeam(server).graph);
  const studios = [session.studio, await secondStudio(session)];
  const run = await session.studio.runs.get(await session.start("Go."));
  async function read({ runs }) {
    const seen = [];
    while (seen.at(-1)?.event.type !== "RunFinished") {
      for await (const batch of runs.watch(run, { after: seen.at(-1)?.seq ?? 0, signal })) {
        if (!stored(batch).length) continue;
        seen.push(...stored(batch));
        break;
      }
    }
    return seen;
  }
  const [{ events }, ...readers] = await Promise.all([playOut(session, run.id), ...[...studios, ...studios].map(read)]);
  for (const seen of readers) expect(seen).toEqual(events);
});

test("a reader that takes nothing holds up no run, is kept only some of the chunks, and misses no stored event", async () => {
  const words = 60_000;
  const writer = assistant("ann", scripted("word ".repeat(words)), { model_client_stream: true });
  const session = await studioWith(roundRobin([person(), writer, person("kit")]));
  const run = await session.until(await session.start("Go."), "waiting");
  const reader = session.studio.runs.watch(run, { after: 0, signal });
  const seen = (await reader.next()).value;
  await session.studio.runs.answer(run.id, { content: "Yes." });
  await expect.poll(async () => (await session.studio.runs.get(run.id)).pending).toMatchObject([{ agent: "kit" }]);

  seen.push(...(await reader.next()).value);
  const { events } = await playOut(session, run.id);
  for await (const batch of reader) seen.push(...batch);
  expect(stored(seen)).toEqual(events);
  expect(seen.length).toBeLessThan(words / 2);
});

test("an answer that meets its run on the way to suspending is not missed", async () => {
  const server = await serve(replyTo, resultFor);
  const session = await studioWith(everyTeam(server).graph);
  const { sessions } = session.studio;
  for (let count = 0; count < 30; count++) {
    const id = await startRun(session.studio, (await sessions.create(session.teamId)).id, "Go.");
    expect((await playOut(session, id)).status).toBe("completed");
  }
});

test("two studios on one database share the runs, and none is made twice", async () => {
  const server = await serve();
  const session = await studioWith(
    roundRobin([assistant("ann", model(server.url)), person(), assistant("bob", model(server.url))]),
  );
  const studios = [session.studio, await secondStudio(session)];
  const runs = Array.from({ length: 12 }, async (_, index) => {
    const [starter, answerer] = index % 2 ? studios : studios.toReversed();
    const id = await startRun(starter, (await starter.sessions.create(session.teamId)).id, `Task ${index}.`);
    return (await playOut({ studio: answerer }, id)).status;
  });
  expect(new Set(await Promise.all(runs))).toEqual(new Set(["completed"]));
  expect(new Set(server.requests.map((request) => String(contents(request)))).size).toBe(24);
  expect(server.requests).toHaveLength(24);
});

test.each(["its own", "another"])(
  "a stop through %s studio cuts off a model request and a tool that never answer",
  async (which) => {
    const server = await serve(() => ({ text: "late", hold: latch().opened }));
    let isToolClosed = false;
    const web = await startWebServer((_, response) =>
      response.on("close", () => {
        isToolClosed = true;
      }),
    );
    const tools = [httpTool(web.port, { timeout: 600 })];
    const participants = [
      assistant("ann", model(server.url)),
      assistant("bob", scripted([["order", { item: "tea" }]]), { tools }),
    ];
    const session = await studioWith(flow({ ann: [], bob: [] }, { participants }));
    const id = await session.start("Go.");
    await expect.poll(() => [server.requests.length, web.requests.length]).toEqual([1, 1]);

    await (which === "another" ? await secondStudio(session) : session.studio).runs.stop(id);
    await session.until(id, "stopped");
    await expect.poll(() => [server.requests[0].isClosed, isToolClosed]).toEqual([true, true]);
  },
);

test("a question and an approval with timeouts end by themselves, even across a restart", async () => {
  const server = await serve();
  const tool = { ...httpTool(server.port), teamwright: { approval: true, approval_timeout_seconds: 0.2 } };
  const kit = { ...person("kit"), teamwright: { timeout_seconds: 2 } };
  const session = await studioWith(
    roundRobin([kit, assistant("ann", scripted([["order", { item: "tea" }]]), { tools: [tool] })]),
  );
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  await session.restart();

  const { messages } = await session.studio.runs.result(await session.until(id, "completed"));
  expect(lines(messages).slice(1)).toEqual([
    "kit: (No reply came within 2 s.)",
    "ann: This call was not made, because nobody approved it within 0.2 s.",
  ]);
  expect(server.toolRequests).toEqual([]);
});
