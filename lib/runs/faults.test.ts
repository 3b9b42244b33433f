// Kills the built server at seeded points. `FAULT_POINTS=50` runs the whole test; by default each kind of team gets one.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withoutAttempt } from "@/lib/protocol/run-events";
import { answerTo, comparable, everyTeam, replyTo, resultFor } from "@/testing/every-team";
import { startModelServer } from "@/testing/model-server";
import { StudioProcess } from "@/testing/studio-process";

const KINDS = Object.keys(everyTeam({}));
const POINTS = Number(process.env.FAULT_POINTS ?? KINDS.length);
/** Every call takes this long, so that kills fall inside calls as well as between them. */
const CALL_MS = 20;

const points = fc
  .sample(fc.noBias(fc.record({ percent: fc.nat(99), delay: fc.nat(CALL_MS) })), { seed: 7, numRuns: POINTS })
  .map((point, index) => ({ ...point, kind: KINDS[index % KINDS.length] }));

const studio = new StudioProcess();
const unbroken = new Map();
let server: Awaited<ReturnType<typeof startModelServer>>;

beforeAll(async () => {
  server = await startModelServer(
    (request) => sleep(CALL_MS, replyTo(request)),
    (request) => sleep(CALL_MS, resultFor(request)),
  );
  await studio.start();
  for (const kind of KINDS) {
    const id = await start(kind);
    const events = [];
    await follow(id, events);
    unbroken.set(kind, { events, ...(await studio.api("GET", `/runs/${id}`)) });
  }
}, 180_000);

afterAll(async () => {
  await studio.remove();
  server.close();
});

async function start(kind) {
  server.requests.length = server.toolRequests.length = 0;
  return studio.run(await studio.session(everyTeam(server)[kind]), "Go.");
}

/** A client: it takes the events after those that it has, and answers every request. */
async function follow(id, events, onEvent = () => {}) {
  const answer = (request) =>
    studio.fetch(`/api/runs/${id}/input`, { method: "POST", body: JSON.stringify(answerTo(request)) });
  for (const request of (await studio.api("GET", `/runs/${id}`)).pending) await answer(request);
  for await (const event of studio.events(id, { "last-event-id": events.at(-1)?.sseId ?? "" })) {
    if (!event.sseId) continue;
    events.push(event);
    onEvent();
    if (event.type === "InputRequested") await answer(event.request);
  }
}

const ofType = (events, type) => events.filter((event) => event.type === type);
const finished = (events) =>
  events.flatMap(({ type, call }) => (type.endsWith("CallFinished") ? withoutAttempt(call) : [])).sort();

test.each(points)(
  "a $kind run killed $delay ms after $percent% of its events ends as an unbroken one",
  { timeout: 180_000 },
  async ({ kind, percent, delay }) => {
    const expected = unbroken.get(kind);
    // The last few events come at once, after which there would be nothing left to break.
    const killAt = 1 + Math.floor(((expected.events.length - 6) * percent) / 100);
    const id = await start(kind);
    const events = [];
    let killed: Promise<void>;
    await follow(id, events, () => {
      if (events.length === killAt) killed = sleep(delay).then(() => studio.stop("SIGKILL"));
    }).catch((error) => {
      if (!killed) throw error;
    });
    await killed;
    await studio.start();
    await follow(id, events);

    const run = await studio.api("GET", `/runs/${id}`);
    expect([run.status, run.error]).toEqual(["completed", null]);
    expect(comparable(run.result)).toEqual(comparable(expected.result));
    expect(events).toEqual((await studio.allEvents(id)).filter(({ sseId }) => sseId));
    expect(finished(events)).toEqual(finished(expected.events));
    expect(server.requests.length).toBeLessThanOrEqual(ofType(events, "ModelCallStarted").length);
    expect(server.toolRequests.length).toBeLessThanOrEqual(ofType(events, "ToolCallStarted").length);
    // Bob's tool is not safe to repeat, so each further attempt was asked about.
    const repeats = ofType(events, "ToolCallStarted").filter(
      ({ agent, call }) => agent === "bob" && call !== withoutAttempt(call),
    );
    expect(ofType(events, "InputRequested").filter(({ request }) => request.kind === "repeat")).toHaveLength(
      repeats.length,
    );
  },
);
