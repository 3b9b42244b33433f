import { expect, test } from "vitest";
import { getAt } from "@/lib/base/json";
import { component } from "@/testing/components";
import { draw, drawnGraph, linkOf } from "@/testing/drawn-graphs";
import { play, standIn, team } from "@/testing/teams";
import { withExtension } from "../../component";
import { foreignConsentItems, markForeign } from "../../consent/foreign";
import { graphTeam, roundRobinTeam } from "../../kinds/teams/teams";
import { pythonTool } from "../../kinds/tools/python-tool";
import { createComponent } from "../../registry";
import { applyFix, diagnose } from "../../validate/diagnostics";
import { copiesOf, pasteComponents } from "../clipboard";
import { differences } from "../difference";
import { removeComponent } from "../edits";
import { changeTeamKind, removeLink } from "../rearrange";
import { connect, linkRulesOf, teamLinks } from ".";
import { setCondition, setWhen } from "./graph-edges";
import { memberNames } from "./link-rules";
import { speakersOf, withSpeakers } from "./speakers";

const failed = component("teamwright.agents.Fail", "agent", { name: "failed", message: "Never approved." });
const step = (name) => component("teamwright.agents.Step", "agent", { name, tool: createComponent(pythonTool) });
const member = (index) => ["config", "participants", index];
const labels = (root) => teamLinks(root).flatMap(({ id, label }) => (label ? `${id} ${label}` : []));
const spoken = async (root, critic) =>
  (await play(root, { task: "Go.", replies: { critic } })).speakers.slice(1).join(" ");
const fixed = (root) => {
  const [problem] = diagnose(root);
  return problem ? fixed(applyFix(root, problem.fix)) : root;
};

const review = (loop, last) =>
  drawnGraph(
    ["writer", "critic", "out", last],
    ["writer critic", "critic out is:OK", `critic writer ${loop}`, `critic ${last.config?.name ?? last} turns:2`],
  );

const DONE = { field: "done", op: "equals", value: true };
const selector = () =>
  withSpeakers(team("SelectorGroupChat", ["ann", "bob", "cat"], { model_client: standIn(), max_turns: 4 }), [
    { after: "ann", when: DONE, next: ["bob"] },
    { after: "bob", next: ["ann", "cat"] },
    { after: "user", next: ["ann"] },
  ]);

test.each(["otherwise", "is:NO"])("a count that overlaps another edge is mended, with %s on the loop", async (loop) => {
  const drawn = review(loop, "person");
  expect(diagnose(drawn).map(({ message }) => message)).toContainEqual(expect.stringContaining("both out and person"));
  const rounds = "writer critic writer critic writer critic";
  expect(await spoken(fixed(drawn), ["NO", "NO", "NO"])).toBe(`${rounds} person`);
  expect(await spoken(fixed(drawn), ["NO", "NO", "OK"])).toBe(`${rounds} out`);
  const advised = draw(fixed(drawn), "person writer");
  expect(await spoken(advised, ["NO", "NO", "NO", "OK"])).toBe(`${rounds} person writer critic out`);
});

test("any one edge ends a graph as failed, and none leaves that end", async () => {
  await expect(spoken(fixed(review("otherwise", failed)), ["NO", "NO", "NO"])).rejects.toThrow("Never approved.");
  const edges = ["a b", "a c", "b failed is:NO", "c failed is:NO"];
  const parallel = drawnGraph(["a", "b", "c", failed], edges);
  await expect(play(parallel, { task: "Go.", replies: { c: ["NO"] } })).rejects.toThrow("Never approved.");
  expect(connect(parallel, "failed", "a").refusal).toContain("ends the run");
});

test("a turn limit that would end the loop before its count does is raised", async () => {
  const drawn = drawnGraph(
    ["writer", "critic", failed],
    ["writer critic", "critic writer otherwise", "critic failed turns:10"],
  );
  expect(diagnose(drawn)).toMatchObject([{ message: expect.stringContaining("limit of 20 turns") }]);
  await expect(spoken(fixed(drawn), [])).rejects.toThrow("Never approved.");
});

test("a step after an error's branch and the usual one waits for either", () => {
  const edges = ["query report", "query excuse error", "report send", "excuse send"];
  const drawn = drawnGraph([step("query"), "report", "excuse", "send"], edges);
  expect([...linkRulesOf(drawn).joins(drawn)]).toEqual([["send", "any"]]);
});

test("an edge has a rule or a condition, never both", () => {
  const text = drawnGraph(["a", "b"], ["a b OK"]);
  const ruled = setWhen(text, linkOf(text, "a", "b"), DONE);
  expect(getAt(ruled, linkOf(ruled, "a", "b").path)).not.toHaveProperty("condition");
  expect(setCondition(ruled, linkOf(ruled, "a", "b"), "OK")).toEqual(text);
});

test("pasted agents keep the rules among them, under their new names", () => {
  const graph = review("otherwise", failed);
  const { document } = pasteComponents(graph, copiesOf(graph, [0, 1, 3].map(member)), () => []);
  expect(labels(document).slice(3)).toEqual([
    "critic_2>writer_2 otherwise",
    "critic_2>failed_2 if critic_2 has had more than 2 turns",
  ]);
  const pasted = pasteComponents(selector(), copiesOf(selector(), [0, 1].map(member)), () => []).document;
  expect(speakersOf(pasted).slice(3)).toEqual([{ after: "ann_2", when: DONE, next: ["bob_2"] }]);
  expect(JSON.stringify(pasted)).not.toContain("speakers_after");
});

test("the function on a pasted edge is reviewed like any pasted part", () => {
  const plain = drawnGraph(["a", "b"], ["a b"]);
  const tool = withExtension(createComponent(pythonTool), { grants: { network: true } });
  const graph = setWhen(plain, linkOf(plain, "a", "b"), { function: tool });
  const { document } = pasteComponents(drawnGraph([], []), copiesOf(graph, [0, 1].map(member)), () => [], markForeign);
  expect(foreignConsentItems(document)).toHaveLength(1);
});

test("speaker rules are drawn, added before one that always fits, and go with their link or their agent", () => {
  expect(labels(selector())).toEqual([
    "ann>bob 1. if done is true",
    "bob>ann 2. the model picks",
    "bob>cat 2. the model picks",
    "(lead)>ann#1 3. at the start",
  ]);
  expect(speakersOf(connect(selector(), "bob", "bob").team)[1]).toEqual({ after: "bob", next: ["bob"] });
  const unlinked = removeLink(selector(), [], linkOf(selector(), "bob", "cat")).document;
  expect([speakersOf(unlinked)[1].next, memberNames(unlinked).length]).toEqual([["ann"], 3]);
  expect(speakersOf(removeComponent(selector(), member(0)))).toEqual([{ after: "bob", next: ["cat"] }]);
});

test("another kind of team keeps no rules and no failing end", () => {
  expect(memberNames(changeTeamKind(review("otherwise", failed), [], roundRobinTeam))).toEqual([
    "writer",
    "critic",
    "out",
  ]);
  const graph = changeTeamKind(selector(), [], graphTeam);
  expect([speakersOf(graph), diagnose(graph)]).toEqual([[], []]);
});

test("the difference between versions gives rules in words", () => {
  const before = drawnGraph(["a", "b"], ["a b is:OK"]);
  expect(differences(before, setWhen(before, linkOf(before, "a", "b"), DONE)).map(({ text }) => text)).toEqual([
    "Edge from a to b (if the text is “OK”) removed",
    "Edge from a to b (if done is true) added",
  ]);
  const [{ words }] = differences(selector(), withSpeakers(selector(), speakersOf(selector()).slice(0, 1)));
  expect(words.after).toBe("After ann, if done is true, bob speaks.");
});
