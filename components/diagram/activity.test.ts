import { expect, test } from "vitest";
import { assistant, component, person, roundRobin, scripted } from "@/testing/components";
import { activityOf } from "./activity";

const teamOf = (className, config) => component(`autogen_agentchat.teams.${className}`, "team", config);
const says = (source, content = "Hi.") => ({ type: "TextMessage", source, content });
const starts = (agent) => ({ type: "ModelCallStarted", agent, call: agent });
const ends = (agent) => ({ type: "ModelCallFinished", call: agent });

function after(team, ...events) {
  const numbered = [says("user"), ...events].map((event, index) => ({ seq: index + 1, event }));
  return Object.fromEntries(Object.entries(activityOf(team, numbered)).map(([key, set]) => [key, [...set]]));
}

test("a turn passes when the next agent begins, and one inside a nested team speaks from its card", () => {
  const team = roundRobin([person("a"), roundRobin([person("inner")], { name: "crew" })]);
  expect(after(team, says("a"))).toEqual({ speaking: ["a"], current: [], taken: [] });
  expect(after(team, says("a"), starts("inner"))).toEqual({
    speaking: ["crew"],
    current: ["a>crew"],
    taken: ["a>crew"],
  });
  expect(after(team, says("a"), says("inner"), { type: "RunFinished" }).speaking).toEqual([]);
});

test("a graph's branches speak at once, and only edges whose condition held are taken", () => {
  const edges = [
    ["b", "GO"],
    ["c", "GO"],
    ["d", "STOP"],
  ].map(([target, condition]) => ({ target, condition }));
  const team = teamOf("GraphFlow", { participants: [..."abcd"].map(person), graph: { nodes: { a: { edges } } } });
  const fanOut = [says("a", "GO on"), starts("b"), starts("c")];
  expect(after(team, ...fanOut)).toEqual({ speaking: ["b", "c"], current: ["a>b", "a>c"], taken: ["a>b", "a>c"] });
  expect(after(team, ...fanOut, ends("c"), says("c")).speaking).toEqual(["b"]);
});

test("a handoff to the user shows at once", () => {
  const team = teamOf("Swarm", { participants: [assistant("a", scripted(), { handoffs: ["user"] })] });
  expect(after(team, { ...says("a"), type: "HandoffMessage", target: "user" }).current).toEqual(["a>user"]);
});

test("the model that picks has a turn of its own", () => {
  const team = teamOf("SelectorGroupChat", { participants: [person("a"), person("b")] });
  const picker = "SelectorGroupChatManager";
  expect(after(team, starts(picker)).speaking).toEqual(["(lead)"]);
  expect(after(team, starts(picker), ends(picker), starts("b")).current).toEqual(["(lead)>b"]);
});

const decides = (team, kind, source, next, index = 0) => ({
  type: "RuleDecided",
  team,
  kind,
  after: source,
  next,
  tried: [{ index, matched: next.length > 0 }],
});

test("an edge with a rule is taken when the run says so, also into a failing end", () => {
  const edges = ["b", "failed"].map((target) => ({ target, teamwright: { when: "otherwise" } }));
  const failed = component("teamwright.agents.Fail", "agent", { name: "failed", message: "No." });
  const team = teamOf("GraphFlow", {
    participants: [person("a"), person("b"), failed],
    graph: { nodes: { a: { edges } } },
  });
  expect(after(team, says("a", "otherwise"), starts("b")).taken).toEqual([]);
  expect(after(team, says("a"), decides("inner", "edge", "a", ["b"])).taken).toEqual([]);
  expect(after(team, says("a"), decides("GraphFlow", "edge", "a", ["failed"])).current).toEqual(["a>failed"]);
});

test("the speaker rule that matched is lit, and not the model's link", () => {
  const team = {
    ...teamOf("SelectorGroupChat", { participants: [person("a"), person("b")] }),
    teamwright: { speakers: [0, 1].map(() => ({ after: "a", next: ["b"] })) },
  };
  const turn = (next) => [says("a"), decides("SelectorGroupChat", "speaker", "a", next, 1), starts("b"), says("b")];
  expect(after(team, ...turn(["b"])).current).toEqual(["a>b#1"]);
  expect(after(team, ...turn([])).current).toEqual(["(lead)>b"]);
});
