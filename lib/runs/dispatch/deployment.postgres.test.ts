import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { assistant, model, person, roundRobin } from "@/testing/components";
import { deploy, followThroughRestarts } from "@/testing/deployment";
import { latch, startModelServer } from "@/testing/model-server";

const SLOW = { timeout: 180_000 };
const CHUNK = "ModelClientStreamingChunkEvent";

async function modelPlaying(script) {
  const server = await startModelServer(script);
  onTestFinished(() => server.close());
  return { server, agent: (name) => assistant(name, model(server.url), { model_client_stream: true }) };
}

const said = (events) => events.filter(({ type }) => type === "TextMessage").map(({ content }) => content);

test("200 runs give every event once, while a worker is killed and a web process restarted", SLOW, async () => {
  const [RUNS, TURNS] = [200, 4];
  const midway = latch();
  const turnOf = ({ messages }) => messages.length;
  const { server, agent } = await modelPlaying((request) => ({
    text: `${request.messages[0].content} turn ${turnOf(request)}`,
    hold: turnOf(request) === 3 && midway.opened,
  }));
  const { webs, workers, query } = await deploy({ webs: 2, workers: 2 });
  const component = roundRobin([agent("ann"), agent("bob")], { max_turns: TURNS });
  const { id: teamId } = await webs[0].api("POST", "/teams", { component, trust: true });

  const ids = await Promise.all(
    Array.from({ length: RUNS }, async (_, index) => {
      const web = webs[index % 2];
      return web.run((await web.api("POST", "/sessions", { teamId })).id, `Task ${index}`);
    }),
  );
  const following = Promise.all(ids.map((id, index) => followThroughRestarts(webs[(index + 1) % 2], id)));
  await expect.poll(() => server.requests.length, { timeout: 90_000 }).toBe(3 * RUNS);
  const orphans = await query(`select id from runs where lease like '${workers[0].child.pid}@%'`);
  await Promise.all([workers[0].stop("SIGKILL"), webs[0].stop("SIGKILL")]);
  midway.open();
  await webs[0].start();

  const streams = await following;
  expect(orphans.length).toBeGreaterThan(0);
  expect(orphans.length).toBeLessThan(RUNS);
  for (const [index, events] of streams.entries()) {
    const turns = Array.from({ length: TURNS }, (_, turn) => `Task ${index} turn ${turn + 1}`);
    expect(said(events)).toEqual([`Task ${index}`, ...turns]);
    expect(events.at(-1).status).toBe("completed");
    expect(events).toEqual(await webs[index % 2].allEvents(ids[index]));
  }
  // Only the calls that the kill cut off were made again.
  expect(server.requests).toHaveLength(TURNS * RUNS + orphans.length);
});

test("a worker that was paused, and wakes after losing its run, writes and calls nothing more", SLOW, async () => {
  const [stale, fresh] = [latch(), latch()];
  const replies = [{ text: "Stale words.", hold: stale.opened }, { text: "Fresh words.", hold: fresh.opened }, "Done."];
  const { server, agent } = await modelPlaying((_request, count) => replies[count - 1] ?? "One call too many.");
  const {
    webs: [web],
    workers: [paused],
    addWorker,
  } = await deploy({});
  const id = await web.run(await web.session(roundRobin([agent("ann"), agent("bob")])), "Go.");
  await expect.poll(() => server.requests.length).toBe(1);
  paused.child.kill("SIGSTOP");
  await addWorker();
  await expect.poll(() => server.requests.length, { timeout: 60_000 }).toBe(2);

  // It wakes with a whole reply in hand while the other is still at the same step, and has left before that goes on.
  stale.open();
  paused.child.kill("SIGCONT");
  await pause(1000);
  await paused.stop();
  expect((await web.api("GET", `/runs/${id}`)).status).toBe("running");
  fresh.open();

  const events = await web.allEvents(id);
  expect(said(events)).toEqual(["Go.", "Fresh words.", "Done."]);
  expect(JSON.stringify(events.filter(({ sseId }) => sseId))).not.toContain("Stale");
  expect(server.requests).toHaveLength(3);
});

test("any web process streams a run's chunks, answers its question and stops it", SLOW, async () => {
  const long = "字 ".repeat(9000);
  const [watching, never] = [latch(), latch()];
  const { server, agent } = await modelPlaying((_request, count) =>
    count === 1 ? { text: long, hold: watching.opened } : { text: "Cut short.", hold: never.opened },
  );
  const { webs } = await deploy({ webs: 2, workers: 2 });
  const team = roundRobin([agent("ann"), person(), agent("bob")]);
  const id = await webs[0].run(await webs[0].session(team), "Go.");

  const events = [];
  for await (const event of webs[1].events(id)) {
    events.push(event);
    if (event.type === CHUNK) watching.open();
    if (event.type === "InputRequested") await webs[1].api("POST", `/runs/${id}/input`, { content: "Yes." });
    if (event.type === CHUNK && event.source === "bob") await webs[0].api("POST", `/runs/${id}/stop`);
  }

  const streamed = events.filter(({ type, source }) => type === CHUNK && source === "ann");
  expect(streamed.map(({ content }) => content).join("")).toBe(long);
  expect(said(events)).toEqual(["Go.", long, "Yes."]);
  expect(events.at(-1).status).toBe("stopped");
  await expect.poll(() => server.requests[1].isClosed).toBe(true);
});

test("a web process executes nothing: runs wait for a worker, and can be stopped meanwhile", SLOW, async () => {
  const { server, agent } = await modelPlaying();
  const {
    webs: [web],
    addWorker,
  } = await deploy({ workers: 0 });
  const session = await web.session(roundRobin([agent("ann")]));
  const [dropped, kept] = [await web.run(session, "Never mind."), await web.run(session, "Go.")];
  await web.api("POST", `/runs/${dropped}/stop`);
  expect((await web.finished(dropped)).status).toBe("stopped");
  await pause(1000);
  expect([(await web.api("GET", `/runs/${kept}`)).status, server.requests]).toEqual(["queued", []]);

  await addWorker();
  expect(said((await web.finished(kept)).result.messages)).toEqual(["Go.", "Reply 1."]);
});

test("a run whose job is lost is given another", SLOW, async () => {
  const { agent } = await modelPlaying();
  const {
    webs: [web],
    addWorker,
    query,
  } = await deploy({ workers: 0 });
  const id = await web.run(await web.session(roundRobin([agent("ann")])), "Go.");
  await expect.poll(() => query("delete from teamwright_queue.job returning id")).toEqual([`run-${id}`]);
  await addWorker();
  expect((await web.finished(id)).status).toBe("completed");
});
