import { expect, test } from "vitest";
import { setAt } from "@/lib/base/json";
import { assistant, calculator, component, model, person, roundRobin } from "@/testing/components";
import { graphTeam } from "../../kinds/teams/teams";
import { diagnose } from "../../validate/diagnostics";
import { copiesOf, fromClipboardText, pasteComponents, toClipboardText } from "../clipboard";
import { addComponent, removeComponent } from "../edits";
import { changeTeamKind, movePart, removeLink } from "../rearrange";
import { connect, linkRulesOf, teamLinks } from ".";
import { setJoin } from "./graph-edges";

const local = model("http://127.0.0.1:9/v1");
const member = (index) => ["config", "participants", index];
const ids = (team) => teamLinks(team).map(({ id }) => id);
const names = (team) => team.config.participants.map(({ config }) => config.name);

/** A team of assistants named by these letters, with links such as "ab" drawn in order. */
function drawn(className, letters, ...pairs) {
  const empty = component(`autogen_agentchat.teams.${className}`, "team", { participants: [] });
  const team = [...letters].reduce((result, name) => addComponent(result, [], assistant(name, local)).document, empty);
  return pairs.reduce((result, [from, to]) => connect(result, from, to).team, team);
}

test("drawing a turn moves its target behind its source, and a turn cannot be deleted", () => {
  const team = drawn("RoundRobinGroupChat", "abcd", "ad", "ba");
  expect(names(team)).toEqual(["d", "b", "a", "c"]);
  expect(removeLink(team, [], teamLinks(team)[0]).refusal).toContain("Someone always speaks after d");
});

test("the first handoff to the user makes the team stop for it", () => {
  const team = drawn("Swarm", "ab", "ab", ["a", "user"], ["b", "user"]);
  expect([ids(team), diagnose(team)]).toEqual([["a>b", "a>user", "b>user"], []]);
  expect(team.config.termination_condition.config).toEqual({ target: "user" });
});

test("a handoff to the user stops the team by itself, even beside conditions that must all be met", () => {
  const limit = component("autogen_agentchat.conditions.MaxMessageTermination", "termination", { max_messages: 9 });
  const all = component("autogen_agentchat.base.AndTerminationCondition", "termination", {
    conditions: [limit, limit],
  });
  const { team } = connect(setAt(drawn("Swarm", "a"), ["config", "termination_condition"], all), "a", "user");
  expect(team.config.termination_condition).toMatchObject({
    provider: "autogen_agentchat.base.OrTerminationCondition",
    config: { conditions: [all, { config: { target: "user" } }] },
  });
});

test("a link that cannot be says why", () => {
  const swarm = addComponent(drawn("Swarm", "a"), [], person("kit")).document;
  expect(connect(swarm, "kit", "a").refusal).toContain("kit cannot choose");
  expect(connect(swarm, "a", "a").refusal).toContain("keeps the turn");
  expect(connect(drawn("MagenticOneGroupChat", "ab"), "a", "b").refusal).toContain("a model chooses");
  expect(connect(drawn("GraphFlow", "ab"), "a", "user").refusal).toContain("not in this team");
});

test("deleting a candidate's link takes the agent out of the team", () => {
  const team = drawn("SelectorGroupChat", "abc");
  expect(names(removeLink(team, [], teamLinks(team)[1]).document)).toEqual(["a", "c"]);
});

test("a drawn loop needs nothing but its conditions, and deleting it frees the first step", () => {
  const looped = drawn("GraphFlow", "abc", "ab", "ba", "bc");
  const [, back, out] = teamLinks(looped);
  const team = [back, out].reduce((result, { path, to }) => setAt(result, [...path, "condition"], to), looped);
  expect([back.isReturn, diagnose(team), team.config.graph.default_start_node]).toEqual([true, [], "a"]);
  expect(removeLink(team, [], back).document.config.graph).not.toHaveProperty("default_start_node");
});

test("an edge into a join waits as the others do", () => {
  const { team } = connect(setJoin(drawn("GraphFlow", "abcd", "ad", "bd"), "d", "any"), "c", "d");
  expect([[...linkRulesOf(team).joins(team)], diagnose(team)]).toEqual([[["d", "any"]], []]);
});

test.each(["GraphFlow", "Swarm"])("an agent that leaves a %s takes its links along", (className) => {
  const team = removeComponent(drawn(className, "abc", "ab", "ac", "bc"), member(1));
  expect(ids(team)).toEqual(["a>c"]);
  expect(JSON.stringify(team)).not.toContain('"b"');
});

test("a team that becomes a graph keeps its order, without its loops", () => {
  const turns = changeTeamKind(drawn("RoundRobinGroupChat", "abc"), [], graphTeam);
  expect([ids(turns), diagnose(turns)]).toEqual([["a>b", "b>c"], []]);
  expect(ids(changeTeamKind(drawn("Swarm", "abc", "ab", "ac", "ba"), [], graphTeam))).toEqual(["a>b", "a>c"]);
});

test("pasted agents get free names, and keep the edges among them", () => {
  const team = drawn("GraphFlow", "abc", "ab", "bc");
  const parts = fromClipboardText(toClipboardText(copiesOf(team, [member(0), member(1)])));
  const { document } = pasteComponents(team, parts, () => []);
  expect([ids(document), diagnose(document)]).toEqual([["a>b", "b>c", "a_2>b_2"], []]);
  expect(document.config.participants[3]).not.toHaveProperty("teamwright");
});

test("a paste that does not wholly fit changes nothing, and a copy holds no key", () => {
  expect(pasteComponents(drawn("Swarm", "a"), [person(), roundRobin([person("kit")])], () => []).refusal).toContain(
    "only agents",
  );
  expect(toClipboardText([assistant("a", model(undefined, { api_key: "typed-just-now" }))])).not.toContain("typed");
});

test("a tool that is moved to an agent that has it stays where it is", () => {
  const team = roundRobin(["a", "b"].map((name) => assistant(name, local, { tools: [calculator()] })));
  expect(movePart(team, [...member(0), "config", "tools", 0], member(1))).toEqual({
    refusal: "b has this one already.",
  });
});
