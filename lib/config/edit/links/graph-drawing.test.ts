import fc from "fast-check";
import { expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { draw, drawnGraph, linkOf, plannedGraphs } from "@/testing/drawn-graphs";
import { flow, play } from "@/testing/teams";
import { applyFix, diagnose } from "../../validate/diagnostics";
import { copiesOf, pasteComponents } from "../clipboard";
import { removeComponent } from "../edits";
import { removeLink } from "../rearrange";
import { renameParticipant } from "../rename";
import { linkRulesOf, teamLinks } from ".";
import { graphLinkRules, setCondition, setJoin } from "./graph-edges";
import { START } from "./graph-groups";

const drawn = (names, ...edges) => drawnGraph(names.split(" "), edges);
const erase = (team, from, to) => removeLink(team, [], linkOf(team, from, to)).document;
const waits = (team) => Object.fromEntries(linkRulesOf(team).joins(team));
const spoken = async (team, replies) => (await play(team, { task: "Go.", replies })).speakers.slice(1).join(" ");

const when = (target, condition) => ({ target, condition, note: "kept" });

const REVIEW = ["plan writer", "critic writer AGAIN", "critic out OK", "writer critic"];
const ROUTED = ["router left LEFT", "router right RIGHT", "left final", "right final"];
const routed = () => drawn("router left right final extra", ...ROUTED, "final extra");

test("the order of drawing never changes a graph, nor does an edge that is drawn and deleted", () => {
  const names = [..."abcde"];
  const pairs = names.flatMap((from) => names.map((to) => `${from} ${to}`));
  const drawings = fc
    .uniqueArray(
      fc.tuple(fc.constantFrom(...pairs), fc.constantFrom("", " YES", " NO", " is:YES", " otherwise", " error")),
      {
        selector: ([pair]) => pair,
        minLength: 3,
        maxLength: 9,
      },
    )
    .map((edges) => edges.map((edge) => edge.join("")))
    .chain((edges) => fc.tuple(fc.constant(edges), fc.shuffledSubarray(edges, { minLength: edges.length })));
  fc.assert(
    fc.property(drawings, ([edges, shuffled]) => {
      const [one, other] = [drawnGraph(names, edges), drawnGraph(names, shuffled)];
      expect(other).toEqual(one);
      const [first, ...rest] = shuffled;
      expect(erase(one, ...first.split(" ")).config.graph).toEqual(drawnGraph(names, rest).config.graph);
    }),
    { seed: 18, numRuns: 80 },
  );
});

test("with branches, choices and loops nested in any way, each step speaks as often as the drawing says", async () => {
  await fc.assert(
    fc.asyncProperty(plannedGraphs, async ({ names, shuffled, speaks, replies }) => {
      const team = setAt(drawnGraph(names, shuffled), ["config", "max_turns"], 200);
      expect(diagnose(team)).toEqual([]);
      const said = (await spoken(team, structuredClone(replies))).split(" ");
      expect(Object.fromEntries(names.map((name) => [name, said.filter((one) => one === name).length]))).toEqual(
        speaks,
      );
    }),
    { seed: 18, numRuns: 60 },
  );
});

test("a loop that is closed by its forward edge starts where it did", async () => {
  const team = drawn("critic out writer plan", ...REVIEW);
  expect(await spoken(team, { critic: ["AGAIN", "OK"] })).toBe("plan writer critic writer critic out");
  expect(teamLinks(team).filter(({ isReturn }) => isReturn)).toMatchObject([{ id: "critic>writer" }]);
});

test("a start that the user chose stays, whatever is drawn, until its agent is deleted", () => {
  const chosen = graphLinkRules.startWith(drawn("plan writer critic out"), "writer");
  const team = REVIEW.reduce(draw, chosen);
  expect(graphLinkRules.starts(team)).toEqual(["writer"]);
  expect(graphLinkRules.starts(removeComponent(team, ["config", "participants", 1]))).toEqual(["plan", "critic"]);
});

test("a step that is drawn before an imported loop starts it", async () => {
  const loop = { writer: ["critic"], critic: [when("writer", "AGAIN"), when("out", "OK")], out: [], plan: [] };
  const imported = setAt(flow(loop, { max_turns: 9 }), START, "writer");
  expect(diagnose(imported)).toMatchObject([{ message: expect.stringContaining("no edges lead to it from writer") }]);
  const team = draw(imported, "plan writer");
  expect(await spoken(team, { critic: ["AGAIN", "OK"] })).toBe("plan writer critic writer critic out");
});

test.each(["writer", "critic"])("a step before the chosen start, %s, offers to start", async (start) => {
  const team = REVIEW.reduce(draw, graphLinkRules.startWith(drawn("plan writer critic out"), start));
  const [problem] = diagnose(team);
  expect(problem).toMatchObject({ message: expect.stringContaining(`since ${start} is set to start`) });
  const fixed = applyFix(team, problem.fix);
  expect(fixed).toEqual(drawn("plan writer critic out", ...REVIEW));
});

test("a condition that another contains is warned of", () => {
  const team = drawn("writer critic out", "writer critic", "critic writer DISAPPROVED", "critic out APPROVED");
  expect(diagnose(team)).toMatchObject([{ message: expect.stringContaining("leads to both writer and out") }]);
});

test.each([
  ["a loop", "writer critic out", "plan", REVIEW],
  [
    "branches without their router",
    "left right notes final",
    "ask router",
    ["ask router", "ask notes", "notes final", ...ROUTED],
  ],
])("pasting %s gives what drawing them gives", (_, copied, others, edges) => {
  const names = copied.split(" ");
  const paths = names.map((_name, index) => ["config", "participants", index]);
  const copies = copiesOf(drawn(`${copied} ${others}`, ...edges), paths);
  const among = edges.filter((edge) => edge.split(" ", 2).every((name) => names.includes(name)));
  expect(pasteComponents(drawnGraph([], []), copies, () => []).document).toEqual(drawnGraph(names, among));
});

test("choosing another start turns the loop round", async () => {
  const team = graphLinkRules.startWith(drawn("writer critic out", ...REVIEW.slice(1)), "critic");
  expect(await spoken(team, { critic: ["AGAIN", "OK"] })).toBe("critic writer critic out");
});

test("a join follows the conditions before it, also after a rename, unless the user has chosen", () => {
  const plain = (team, from) =>
    ["left", "right"].reduce((result, to) => setCondition(result, linkOf(result, from, to), undefined), team);
  expect(waits(routed())).toEqual({ final: "any" });
  expect(waits(plain(routed(), "router"))).toEqual({ final: "all" });
  expect(waits(plain(renameParticipant(routed(), ["config", "participants", 3], "last"), "router"))).toEqual({
    last: "all",
  });
  expect(waits(plain(setJoin(routed(), "final", "any"), "router"))).toEqual({ final: "any" });
});

test("an edge that counts with either branch is drawn, edited and deleted as one", async () => {
  const team = drawn("ask router left right notes final", "ask router", "ask notes", "notes final", ...ROUTED);
  expect([waits(team), teamLinks(team).length]).toEqual([{ final: "branch" }, 7]);
  const edited = setCondition(team, linkOf(team, "notes", "final"), "READY");
  expect(await spoken(edited, { router: ["RIGHT"], notes: ["READY"] })).toBe("ask router notes right final");
  expect(await spoken(edited, { router: ["RIGHT"] })).toBe("ask router notes right");
  expect(waits(erase(team, "notes", "final"))).toEqual({ final: "any" });
  expect(setJoin(team, "final", "all").config.graph.nodes.notes.edges).toHaveLength(1);
});

test("a branch that skips ahead joins one that does not", () => {
  const edges = ["a b YES", "a c NO", "b c YES", "b d NO", "c e", "d e"];
  expect(waits(drawn("a b c d e", ...edges))).toEqual({ c: "any", e: "any" });
});

test.each([
  [
    "final waits for both left and right",
    { router: [when("left", "LEFT"), when("right", "RIGHT")], left: ["final"], right: ["final"], final: [] },
    "router left final",
  ],
  [
    "left waits for router, who comes after it",
    { plan: ["left"], left: ["router"], router: [when("left", "RIGHT"), when("final", "LEFT")], final: [] },
    "plan left router final",
  ],
])("an imported graph in which %s is left so, and offers a fix", async (message, edges, speakers) => {
  const team = flow({ ...edges, spare: [] }, { max_turns: 9 });
  const edited = draw(team, "final spare");
  expect({ ...edited.config.graph.nodes, final: undefined }).toEqual({ ...team.config.graph.nodes, final: undefined });
  const [problem] = diagnose(edited);
  expect(problem).toMatchObject({ severity: "warning", message: expect.stringContaining(message) });
  const fixed = applyFix(edited, problem.fix);
  expect([diagnose(fixed), JSON.stringify(fixed).match(/kept/g).length]).toEqual([[], 2]);
  expect(await spoken(fixed, { router: ["LEFT"] })).toBe(`${speakers} spare`);
});

test.each([
  [
    "meet in a step of their own",
    "ask router left right notes final out",
    ["ask router", "ask notes", "notes final", ...ROUTED, "final ask AGAIN", "final out OK"],
  ],
  ["who is outside its loop", "plan notes writer critic out", [...REVIEW, "plan notes", "notes critic"]],
])("a join on a loop that no groups can express says so: %s", (message, names, edges) => {
  expect(diagnose(drawn(names, ...edges))).toEqual([
    expect.objectContaining({ message: expect.stringContaining(message) }),
  ]);
});

test("a first step that waits for two edges back is told so, and the fix lets either start it", () => {
  const written = flow(
    {
      writer: ["critic"],
      critic: [
        { target: "writer", condition: "AGAIN" },
        { target: "boss", condition: "ASK" },
      ],
      boss: [
        { target: "writer", condition: "NO" },
        { target: "out", condition: "YES" },
      ],
      out: [],
    },
    { start: "writer", max_turns: 9 },
  );
  const [{ message, fix }] = diagnose(written);
  expect(message).toContain("only when critic and boss have all led back");
  expect(diagnose(applyFix(written, fix))).toEqual([]);
});
