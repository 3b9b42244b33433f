// Graphs as the builder draws them, and random ones whose right behaviour is known from how they were put together.
import fc from "fast-check";
import { addComponent } from "@/lib/config/edit/edits";
import { connect, teamLinks } from "@/lib/config/edit/links";
import { setCondition, setWhen } from "@/lib/config/edit/links/graph-edges";
import { agent, team } from "./teams";

export function linkOf(graph, from, to) {
  return teamLinks(graph).find((link) => link.from === from && link.to === to);
}

/** `is:LEFT` is a rule on the text, `turns:2` holds from the third turn of `from`, and `otherwise` and `error` are as they say. */
function whenOf(from, test) {
  const [word, value] = test.split(":");
  if (word === "is") return { op: "equals", value };
  if (word === "turns") return { turns: from, op: "greater_than", value: Number(value) };
  return ["otherwise", "error"].includes(word) ? word : undefined;
}

/** Draws an edge such as "router left LEFT", and then types its condition or gives it its rule. */
export function draw(graph, edge) {
  const [from, to, condition] = edge.split(" ");
  const linked = connect(graph, from, to).team;
  if (!condition) return linked;
  const [link, when] = [linkOf(linked, from, to), whenOf(from, condition)];
  return when ? setWhen(linked, link, when) : setCondition(linked, link, condition);
}

/** A member is a component, or the name of a plain agent. */
export function drawnGraph(members, edges) {
  const empty = team("GraphFlow", [], { graph: { nodes: {} } });
  return edges.reduce(
    draw,
    members.reduce(
      (result, member) => addComponent(result, [], member.provider ? member : agent(member)).document,
      empty,
    ),
  );
}

const CONDITIONS = ["YES", "NO"];
const RULES = [
  ["is:YES", "is:NO"],
  ["is:YES", "otherwise"],
  ["otherwise", "is:NO"],
  ["YES", "otherwise"],
];

/** Steps in a row, side by side, under a choice, and in a loop. `pick` is the branch taken, or the extra rounds. `tests` decide the two ways. */
const shapesWith = (tests) =>
  fc.letrec((tie) => ({
    shape: fc.oneof(
      { maxDepth: 3, depthSize: "xlarge" },
      fc.constant({ kind: "step" }),
      fc.record({
        kind: fc.constantFrom("row", "parallel", "choice", "choice", "loop"),
        parts: fc.tuple(tie("shape"), tie("shape")),
        pick: fc.nat(1),
        tests,
      }),
    ),
  })).shape;

/** `speaks` counts each step's turns. Branches have no step of their own to meet in, so they meet in whatever comes next. */
function layOut(root) {
  const [names, edges, speaks, replies] = [[], [], {}, {}];
  function step(inputs, times) {
    const name = `s${names.length}`;
    names.push(name);
    speaks[name] = times;
    for (const [from, condition = ""] of inputs) edges.push(`${from} ${name} ${condition}`.trim());
    return name;
  }
  function add({ kind, parts, pick, tests }, inputs, times, isInLoop) {
    if (kind === "step") return [[step(inputs, times)]];
    if (kind === "row") return add(parts[1], add(parts[0], inputs, times, isInLoop), times, isInLoop);
    const head = step(inputs, times);
    if (kind === "parallel") {
      const ends = parts.map((part) => add(part, [[head]], times, isInLoop));
      // On a loop, AutoGen's groups cannot wait for one edge and for either of two others.
      return ends.flatMap((end) => (isInLoop && end.length > 1 ? [[step(end, times)]] : end));
    }
    if (kind === "choice") {
      replies[head] = Array(times).fill(["YES", "NO"][pick]);
      return parts.flatMap((part, index) => add(part, [[head, tests[index]]], index === pick ? times : 0, isInLoop));
    }
    speaks[head] = times * (pick + 1);
    const judge = step(add(parts[0], [[head]], speaks[head], true), speaks[head]);
    edges.push(`${judge} ${head} ${tests[0]}`);
    replies[judge] = Array(times)
      .fill(pick ? ["YES", "NO"] : ["NO"])
      .flat();
    return [[judge, tests[1]]];
  }
  step(add(root, [], 1, false), 1);
  return { names, edges, speaks, replies };
}

/** `shuffled` has the edges in another order. */
const plansWith = (tests) =>
  shapesWith(tests)
    .map(layOut)
    .chain((plan) =>
      fc.shuffledSubarray(plan.edges, { minLength: plan.edges.length }).map((shuffled) => ({ ...plan, shuffled })),
    );

export const plannedGraphs = plansWith(fc.constantFrom(CONDITIONS, ...RULES));
/** Python AutoGen runs these, since it has no rules. */
export const plannedGraphsWithoutRules = plansWith(fc.constant(CONDITIONS));
