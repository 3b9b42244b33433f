import { expect, test } from "vitest";
import { withPosition } from "@/lib/config/edit/positions";
import { assistant, component, httpTool, model, person, roundRobin, scripted } from "@/testing/components";
import { comparable, everyTeam, replyTo, resultFor } from "@/testing/every-team";
import { contents, playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { retryRun, startRun } from "@/testing/start-run";

const retry = async (session, { id }) => playOut(session, await retryRun(session.studio, id));

test.each(Object.keys(everyTeam({})))(
  "a %s run in which every model call fails once is retried to the same end",
  async (kind) => {
    const refused = new Set();
    let isFlaky = false;
    const server = await serve((request) => {
      const question = JSON.stringify([request.model, contents(request)]);
      if (!isFlaky || refused.has(question)) return replyTo(request);
      refused.add(question);
      return { status: 400, text: "Not now." };
    }, resultFor);
    const unbroken = await studioWith(everyTeam(server)[kind]);
    const expected = await playOut(unbroken, await unbroken.start("Go."));

    isFlaky = true;
    const session = await studioWith(everyTeam(server)[kind]);
    let run = await playOut(session, await session.start("Go."));
    for (let tries = 0; run.status === "failed" && tries < expected.usage.calls; tries++)
      run = await retry(session, run);

    expect(comparable(run.result)).toEqual(comparable(expected.result));
    // A failure cuts off the call of another branch, which is charged by an estimate and made again.
    const { calls, estimated_calls = 0 } = run.inheritedUsage;
    expect(run.usage.calls + calls - estimated_calls).toBe(expected.usage.calls);
    const state = ({ studio, sessionId }) => studio.sessions.state(sessionId).then(comparable);
    expect(await state(session)).toEqual(await state(unbroken));
  },
);

test("a retry uses the corrected key in the middle of a turn, and the session goes on from it", async () => {
  const server = await serve(({ headers }, count) => {
    if (count === 2) return { calls: [["order", { item: "tea" }]] };
    return count > 2 && !headers.authorization.endsWith("right")
      ? { status: 401, text: "Bad key." }
      : `Reply ${count}.`;
  });
  const teamWith = (api_key) => {
    const client = model(server.url, { api_key });
    return roundRobin([
      assistant("ann", client),
      assistant("bob", client, { tools: [httpTool(server.port)], reflect_on_tool_use: true }),
    ]);
  };
  const session = await studioWith(teamWith("sk-this-key-is-wrong"));
  const failed = await playOut(session, await session.start("Go."));
  await session.studio.teams.save(session.teamId, { component: teamWith("sk-this-key-is-right"), grant: "everything" });

  const run = await retry(session, failed);
  expect(run).toMatchObject({ status: "completed", sessionId: session.sessionId, usage: { calls: 1 } });
  expect(run.result.messages.map(({ id }) => id)).toHaveLength(5);
  expect(server.toolRequests).toHaveLength(1);
  expect((await session.studio.runs.get(failed.id)).isRetried).toBe(true);
  await session.complete("More.");
  expect(contents(server.requests[4])).toEqual(["Go.", "Reply 1.", "Reply 4.", "More."]);
  const { call } = run.events.findLast(({ event }) => event.type === "ModelCallStarted").event;
  expect((await session.studio.runs.modelCall(run.id, call)).sent.messages).toEqual(server.requests[3].messages);
});

test("a reply that could not be used is asked for again", async () => {
  const server = await serve((_, count) => (count === 1 ? "<think>Hm.</think>Not JSON." : '{"score": 3}'));
  const structured_message_factory = component(
    "autogen_agentchat.messages.StructuredMessageFactory",
    "structured_message",
    {
      json_schema: { type: "object", properties: { score: { type: "integer" } }, required: ["score"] },
      content_model_name: "Verdict",
    },
  );
  const session = await studioWith(assistant("ann", model(server.url), { structured_message_factory }));
  const failed = await playOut(session, await session.start("Go."));
  expect((await retry(session, failed)).result.messages.map(({ content }) => content)).toEqual(["Go.", { score: 3 }]);
});

test("a run that was stopped while it waited asks again", async () => {
  const session = await studioWith(roundRobin([assistant("ann", scripted("Draft.")), person()]));
  const id = await session.start("Go.");
  await session.until(id, "waiting");
  await expect(retry(session, { id })).rejects.toThrow("This run is waiting");
  await session.studio.runs.stop(id);
  const { result } = await retry(session, await session.until(id, "stopped"));
  expect(lines(result.messages)).toEqual(["user: Go.", "ann: Draft.", "person: Yes."]);
});

test.each([
  ["a retry", (session, run) => retry(session, run)],
  ["another message", (session) => session.start("More.")],
  ["a reset", ({ studio, sessionId }) => studio.sessions.reset(sessionId)],
])("a run cannot be retried after %s", async (_, moveOn) => {
  const session = await studioWith(assistant("ann", scripted()));
  const failed = await playOut(session, await session.start("Go."));
  await moveOn(session, failed);
  await expect(retry(session, failed)).rejects.toThrow("has moved on");
});

test("a run of an earlier version is retried with that version", async () => {
  const server = await serve((_, count) => (count === 1 ? { status: 400, text: "Not now." } : "Here."));
  const teamWith = (system_message) => assistant("ann", model(server.url), { system_message });
  const session = await studioWith(teamWith("Old."));
  const { teams } = session.studio;
  await teams.save(session.teamId, { component: teamWith("New."), grant: "everything" });
  const failed = await playOut(session, await startRun(session.studio, session.sessionId, "Go.", { revision: 1 }));

  expect(await retry(session, failed)).toMatchObject({ status: "completed", teamRevision: 1 });
  expect(server.requests.map((request) => contents(request)[0])).toEqual(["Old.", "Old."]);
});

test.each([
  { edit: "a moved card", change: (ann) => withPosition(ann, { x: 40, y: 80 }), hasNewTeam: false },
  { edit: "a new name", change: (ann) => ({ ...ann, config: { ...ann.config, name: "anna" } }), hasNewTeam: true },
])("a retry after $edit says whether its team is new", async ({ change, hasNewTeam }) => {
  const server = await serve((_, count) => (count === 1 ? { status: 400, text: "Not now." } : "Here."));
  const ann = assistant("ann", model(server.url));
  const session = await studioWith(roundRobin([ann], { max_turns: 1 }));
  const failed = await playOut(session, await session.start("Go."));
  const component = roundRobin([change(ann)], { max_turns: 1 });
  await session.studio.teams.save(session.teamId, { component, grant: "everything" });

  expect(await retry(session, failed)).toMatchObject({ status: "completed", origin: { hasNewTeam } });
});
