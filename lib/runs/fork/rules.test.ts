import { expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { component, person } from "@/testing/components";
import { eventIdOf, forkOf, playOut } from "@/testing/forking";
import { studioWith } from "@/testing/open-studio";
import { edge, ending, is, review, says, selecting, typeScript, verdict } from "@/testing/rules";
import { retryRun } from "@/testing/start-run";
import { flow } from "@/testing/teams";

const drafts = says("writer", ...[1, 2, 3, 4, 5, 6].map((number) => `Draft ${number}`));
const reviewing = (verdicts, fields = {}) =>
  review({
    writer: drafts,
    critic: says("critic", ...verdicts.map(verdict)),
    publish: says("publish", "Sent.", "Sent."),
    ...fields,
  });
const ofType = (run, type) => run.events.filter(({ event }) => event.type === type);
const decided = (run) => ofType(run, "RuleDecided").map(({ event }) => event.next.join());
const sources = (run) => ofType(run, "TextMessage").map(({ event }) => event.source);

async function played(root) {
  const session = await studioWith(root);
  return { session, run: await playOut(session, await session.start("Go.")) };
}

test("a run that reaches an ending fails, and the session's next task starts the graph and its counts again", async () => {
  const { session, run } = await played(reviewing(["revise", "revise", "revise", "revise", "approve"]));
  expect(run).toMatchObject({
    status: "failed",
    outcome: { error: { code: "ended_as_failed", message: "The critic still says revise." } },
  });
  expect(decided(run)).toEqual(["writer", "writer", "failed"]);
  expect(ofType(run, "RuleDecided")[2].event).toMatchObject({ kind: "edge", place: "", after: "critic" });
  const next = await playOut(session, await session.start("Again."));
  expect([next.status, decided(next)]).toEqual(["completed", ["writer", "publish"]]);
});

test("a fork counts the turns before it, whatever event it starts from, and with other rules too", async () => {
  const verdicts = ["revise", "revise", "revise", "approve"];
  const { session, run } = await played(reviewing(verdicts));
  const patient = reviewing(verdicts, { rejections: 4 });
  const last = eventIdOf(run, "Draft 3");
  for (const { seq: eventId } of run.events.filter(({ seq }) => seq >= last - 3)) {
    expect(decided(await forkOf(session, run.id, { eventId }))).toEqual(["writer", "writer", "failed"]);
    const changed = await forkOf(session, run.id, { eventId, component: patient });
    expect([changed.status, decided(changed).slice(-2)]).toEqual(["completed", ["writer", "publish"]]);
    const renamed = await forkOf(session, run.id, {
      eventId,
      component: setAt(reviewing(verdicts), ["config", "max_turns"], 6),
    });
    expect([renamed.status, decided(renamed)]).toEqual(["failed", ["writer", "writer", "failed"]]);
  }
  const eventId = eventIdOf(run, verdict("revise"));
  expect(decided(await forkOf(session, run.id, { eventId, content: verdict("approve") }))).toEqual(["publish"]);
});

const chance = typeScript("export default function coin() { return Math.random() >= 0; }");
const asking = (tool) =>
  flow(
    {
      ann: [edge("person", { function: tool })],
      person: [edge("bob", { turns: "ann", op: "equals", value: 1 })],
      bob: [],
    },
    { participants: [says("ann", "A"), person(), says("bob", "B")] },
  );

test("a function is called once, through a pause for a person and a fork", async () => {
  const { session, run } = await played(asking(chance));
  const fork = await forkOf(session, run.id, { eventId: ofType(run, "InputRequested")[0].seq });
  for (const one of [run, fork]) {
    expect([decided(one), ofType(one, "ToolCallStarted").length]).toEqual([["person", "bob"], 1]);
  }
});

test("a fork with a mended function asks it anew", async () => {
  const { session, run } = await played(asking(typeScript("export default function coin() { return 1; }")));
  expect(run.outcome.error.message).toMatch('coin answered "1"');
  const fork = await forkOf(session, run.id, { eventId: run.events.at(-1).seq, component: asking(chance) });
  expect(sources(fork)).toEqual(["user", "ann", "person", "bob"]);
});

test("a retry calls the function that failed again", async () => {
  const { session, run } = await played(asking(typeScript('export default function coin() { throw "Lost"; }')));
  const retried = await playOut(session, await retryRun(session.studio, run.id));
  expect([retried.outcome.error, ofType(retried, "ToolCallStarted").length]).toEqual([run.outcome.error, 2]);
});

function querying(body, edges) {
  const tool = typeScript(`export default function read() { ${body} }`);
  const query = component("teamwright.agents.Step", "agent", { name: "query", tool });
  const others = [says("writer", "Draft"), says("alert", "Told."), ending("No figures: {{agents.query}}")];
  return flow({ query: edges, writer: [], alert: ["failed"], failed: [] }, { participants: [query, ...others] });
}

test("a step's error takes only its error edges, and a retry leaves that step alone", async () => {
  const edges = [edge("writer", "otherwise"), edge("alert", "error")];
  expect(sources((await played(querying("return 1;", edges))).run)).toEqual(["user", "query", "writer"]);
  const { session, run } = await played(querying('throw new Error("Locked");', ["writer", edges[1]]));
  expect([sources(run), decided(run)]).toEqual([["user", "query", "alert"], ["alert"]]);
  expect(run.outcome.error.message).toMatch(/^No figures: .*Locked/);
  const retried = await playOut(session, await retryRun(session.studio, run.id));
  expect([retried.outcome.error, ofType(retried, "ToolCallStarted").length]).toEqual([run.outcome.error, 1]);
});

test("each item of a for-each counts its own turns, and its failing end fails the run", async () => {
  const each = (verdicts) =>
    component("teamwright.agents.ForEach", "agent", {
      name: "each",
      items: ["a", "b"],
      concurrency: 1,
      member: reviewing(verdicts),
    });
  const { run } = await played(each(["revise", "revise", "approve", "revise", "revise", "approve"]));
  expect([run.status, decided(run).join(" ")]).toEqual(["completed", "writer writer publish writer writer publish"]);
  const failed = (await played(each(["revise", "revise", "revise"]))).run;
  expect(failed.outcome.error.message).toMatch("The critic still says revise.");
});

test("a selector that gains rules in a fork knows the turns so far", async () => {
  const members = [says("ann", "A1", "A2", "A3"), says("bob", "B1", "B2")];
  const { session, run } = await played(selecting(members, [{ next: ["ann"] }], { max_turns: 3 }));
  const rules = [
    { after: "ann", when: { all: [{ turns: "ann", op: "equals", value: 2 }, is("", "A2")] }, next: ["bob"] },
    { next: ["ann"] },
  ];
  const component = selecting(members, rules, { max_turns: 3 });
  const fork = await forkOf(session, run.id, { eventId: eventIdOf(run, "A2"), component });
  expect(sources(fork)).toEqual(["user", "ann", "ann", "bob"]);
});
