import fc from "fast-check";
import { expect, test } from "vitest";
import { teamLinks } from "@/lib/config/edit/links";
import { assistant, component, person, roundRobin, scripted } from "@/testing/components";
import { covers, overlaps } from "./geometry";
import { arrowsOf, cardsOf, pinned } from "./scene";

const people = (count) => Array.from({ length: count }, (_, index) => person(`p${index}`));
const teamOf = (className, config) => component(`autogen_agentchat.teams.${className}`, "team", config);
const cards = (team, sizes = new Map()) => cardsOf({ component: team, path: [] }, sizes);
const overlapping = (all) =>
  all.filter((card) => all.some((other) => other !== card && overlaps(card.box, other.box))).map(({ name }) => name);

function graph(count, pairs) {
  const edgesFrom = (index) =>
    pairs
      .filter(([from]) => from % count === index)
      .map(([, to, when]) => ({ target: `p${to % count}`, teamwright: { when } }));
  const nodes = Object.fromEntries(people(count).map((_, index) => [`p${index}`, { edges: edgesFrom(index) }]));
  return teamOf("GraphFlow", { participants: people(count), graph: { nodes } });
}

test("no two cards overlap, whatever the kind of team, its links and the cards' heights", () => {
  const heights = fc.array(fc.integer({ min: 50, max: 320 }), { minLength: 1, maxLength: 45, size: "max" });
  fc.assert(
    fc.property(heights, fc.array(fc.tuple(fc.nat(50), fc.nat(50))), (all, pairs) => {
      const sizes = new Map(all.map((height, index) => [`config.participants[${index}]`, { width: 240, height }]));
      const participants = people(all.length);
      for (const team of [
        roundRobin(participants),
        teamOf("SelectorGroupChat", { participants }),
        graph(all.length, pairs),
      ]) {
        expect(overlapping(cards(team, sizes))).toEqual([]);
      }
    }),
    { seed: 6, numRuns: 12 },
  );
});

test("an agent added among pinned cards moves none and covers none", () => {
  const before = cards(roundRobin(people(4)));
  const { participants } = pinned(roundRobin(people(4)), [], before).config;
  const after = cards(roundRobin([...participants, person("new")]));
  expect(after.slice(0, 4).map(({ box }) => box)).toEqual(before.map(({ box }) => box));
  expect(overlapping(after)).toEqual([]);
});

test("cards that were saved on top of each other are drawn apart", () => {
  const piled = people(3).map((member) => ({ ...member, teamwright: { position: { x: 5, y: 5 } } }));
  expect(overlapping(cards(roundRobin(piled)))).toEqual([]);
});

test("the user, and a name that is not in a swarm, get cards", () => {
  const participants = [assistant("desk", scripted(), { handoffs: ["gone"] })];
  expect(cards(teamOf("Swarm", { participants })).map(({ name }) => name)).toEqual(["desk", "user", "gone"]);
});

test("a link goes around a card that lies in its way", () => {
  const team = graph(3, [[0, 2]]);
  const inRow = cards(team).map((card, index) => ({ ...card, box: { ...card.box, x: index * 300, y: 0 } }));
  const [{ route }] = arrowsOf(teamLinks(team), inRow);
  expect(covers(inRow[1].box, route.label, 8)).toBe(false);
});

test("the words of rules cover no card and no other words, also among cards that lie close", () => {
  const tests = fc.constantFrom(
    "otherwise",
    "error",
    { field: "verdict", op: "equals", value: "approve" },
    {
      all: [
        { field: "verdict", op: "not_equals", value: "approve" },
        { turns: "critic", op: "greater_than", value: 2 },
      ],
    },
  );
  const edges = fc.uniqueArray(fc.tuple(fc.nat(4), fc.nat(4), tests), {
    selector: ([from, to]) => `${from}${to}`,
    maxLength: 8,
  });
  fc.assert(
    fc.property(edges, (pairs) => {
      const team = graph(5, pairs);
      const inGrid = (card, index) => ({ ...card, box: { ...card.box, x: (index % 3) * 304, y: index > 2 ? 180 : 0 } });
      for (const placed of [cards(team), cards(team).map(inGrid)]) {
        const words = arrowsOf(teamLinks(team), placed).map(({ link, route }) => ({ name: link.id, box: route.label }));
        expect(overlapping([...placed, ...words])).toEqual([]);
      }
    }),
    { seed: 19, numRuns: 40 },
  );
});

test("cards that were placed before their rules move apart, so that the words lie on their own edges", () => {
  const count = {
    all: [
      { turns: "p0", op: "greater_than", value: 2 },
      { field: "verdict", op: "not_equals", value: "approve" },
    ],
  };
  const unplaced = graph(6, [
    [1, 0],
    [0, 1, "otherwise"],
    [0, 2, { op: "is_empty" }],
    [0, 3, count],
  ]);
  const inGrid = (card, index) => ({
    ...card,
    box: { ...card.box, x: (index % 2) * 304, y: [0, 180, -180][index >> 1] },
  });
  const team = pinned(unplaced, [], cards(unplaced).map(inGrid));
  const placed = cards(team);
  expect(arrowsOf(teamLinks(team), placed).filter(({ route }) => route.leader)).toEqual([]);
  expect(cards(pinned(team, [], placed)).map(({ box }) => box)).toEqual(placed.map(({ box }) => box));
  expect(arrowsOf(teamLinks(team), placed.map(inGrid)).some(({ route }) => route.leader)).toBe(true);
});
