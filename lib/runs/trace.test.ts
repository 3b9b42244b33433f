import { expect, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { everyTeam, replyTo, resultFor } from "@/testing/every-team";
import { playOut, serve } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";

const ofType = ({ events }, type) => events.map(({ event }) => event).filter((event) => event.type === type);
const bodyOf = ({ headers: _, isClosed: __, ...body }) => body;

test.each([
  [
    "round robin",
    [
      { team: "inner", place: "2:inner", cause: "turn_limit" },
      { place: "", cause: "condition" },
    ],
  ],
  ["selector", [{ cause: "turn_limit" }]],
  ["Magentic-One", [{ cause: "manager", reason: "Solved." }]],
])("a %s run shows why each team stopped, and what each model call sent", async (kind, stops) => {
  const server = await serve(replyTo, resultFor);
  const session = await studioWith(everyTeam(server)[kind]);
  const first = await playOut(session, await session.start("Go."));
  expect(ofType(first, "StopDecided")).toMatchObject(stops);
  expect(ofType(first, "StopDecided").at(-1).reason).toBe(first.result.stop_reason);

  const second = await playOut(session, await session.start("More."));
  const sent = [first, second].flatMap((run) =>
    ofType(run, "ModelCallStarted").map(async ({ call }) => (await session.studio.runs.modelCall(run.id, call)).sent),
  );
  expect(await Promise.all(sent)).toEqual(server.requests.map(bodyOf));
});

test("each retry of a model call is an event of that call", async () => {
  const server = await serve((_, count) => (count < 3 ? { status: 503, text: "Busy." } : "Here."));
  const session = await studioWith(assistant("ann", model(server.url)));
  const run = await playOut(session, await session.start("Go."));
  const [{ call }] = ofType(run, "ModelCallStarted");
  expect(ofType(run, "Notice")).toMatchObject(
    [1, 2].map((number) => ({ agent: "ann", call, retry: { number, of: 2 } })),
  );
  expect((await session.studio.runs.modelCall(run.id, call)).result).toEqual({
    finish_reason: "stop",
    content: "Here.",
    thought: null,
    cached: false,
    usage: { prompt_tokens: 11, completion_tokens: 7 },
  });
});
