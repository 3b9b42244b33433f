import { expect, test } from "vitest";
import { condition, person, roundRobin } from "@/testing/components";
import { agent, team } from "@/testing/teams";
import { applyFix, diagnose } from "../validate/diagnostics";
import { removeComponent } from "./edits";
import { teamLinks } from "./links";
import { removeLink } from "./rearrange";
import { renameParticipant } from "./rename";

const TO_USER = condition("HandoffTermination", { target: "user" });
const WORD = condition("TextMentionTermination", { text: "DONE" });
const either = (...conditions) => condition("OrTerminationCondition", { conditions });
const spoken = (...sources) => condition("SourceMatchTermination", { sources });
const member = (index) => ["config", "participants", index];
const stopOf = ({ config }) => config.termination_condition;
const swarm = (termination_condition, ...toUser) =>
  team("Swarm", [agent("ann", "bob", ...toUser), agent("bob", "user")], { termination_condition });
const erase = (root, id) =>
  removeLink(
    root,
    [],
    teamLinks(root).find((link) => link.id === id),
  ).document;

test("the stop for the user goes with the last link to the user", () => {
  const one = erase(swarm(TO_USER, "user"), "ann>user");
  expect([stopOf(one), stopOf(erase(one, "bob>user"))]).toEqual([TO_USER, undefined]);
});

test.each([
  ["a handoff that only it made", either(TO_USER, WORD), WORD],
  ["a handoff to it", condition("HandoffTermination", { target: "bob" }), undefined],
  ["the call of that handoff", condition("FunctionCallTermination", { function_name: "transfer_to_bob" }), undefined],
  ["its answer", either(WORD, either(condition("TextMessageTermination", { source: "bob" }), spoken("bob"))), WORD],
  ["its name among others", spoken("bob", "ann"), spoken("ann")],
  ["nothing that was already out of reach", spoken("cat"), spoken("cat")],
])("a deleted agent takes along %s", (_, before, after) => {
  expect(stopOf(removeComponent(swarm(before), member(1)))).toEqual(after);
});

test("an outer team's stop follows an inner agent's renaming and deletion", () => {
  const root = roundRobin([roundRobin([agent("ann"), agent("bob")])], { termination_condition: spoken("bob") });
  const renamed = renameParticipant(root, [...member(0), ...member(1)], "rob");
  expect([stopOf(renamed), stopOf(removeComponent(renamed, [...member(0), ...member(1)]))]).toEqual([
    spoken("rob"),
    undefined,
  ]);
});

test.each([TO_USER, spoken("cat")])("a stop that cannot be met is a warning, with a fix", (stop) => {
  const root = team("Swarm", ["ann"], { termination_condition: either(stop, WORD) });
  const [problem, ...others] = diagnose(root);
  expect([problem.message, others]).toEqual([expect.stringContaining("never stops the team"), []]);
  expect(stopOf(applyFix(root, problem.fix))).toEqual(WORD);
});

test("a person hands back, which a stop may wait for", () => {
  const termination_condition = condition("HandoffTermination", { target: "ann" });
  expect(diagnose(team("Swarm", [agent("ann", "kit"), person("kit")], { termination_condition }))).toEqual([]);
});
