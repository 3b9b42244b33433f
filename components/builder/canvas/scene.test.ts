import { expect, test } from "vitest";
import { assistant, component, person, roundRobin, scripted } from "@/testing/components";
import { pinned, sceneOf } from "./scene";

const people = (count) => Array.from({ length: count }, (_, index) => person(`p${index}`));
const scene = (team) => sceneOf(team, [], new Map());

function overlapping({ cards }) {
  const crosses = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  return cards
    .filter((card) => cards.some((other) => other !== card && crosses(card.box, other.box)))
    .map(({ name }) => name);
}

test.each([1, 2, 3, 5, 8, 40])("%i agents that take turns are laid out without overlap", (count) => {
  const drawn = scene(roundRobin(people(count)));
  expect([drawn.cards.length, drawn.edges.length, overlapping(drawn)]).toEqual([count, count > 1 ? count : 0, []]);
});

test("an agent added among pinned cards moves none and covers none", () => {
  const before = scene(roundRobin(people(4)));
  const { participants } = pinned(roundRobin(people(4)), before.cards).config;
  const after = scene(roundRobin([...participants, person("new")]));
  expect(after.cards.slice(0, 4).map(({ box }) => box)).toEqual(before.cards.map(({ box }) => box));
  expect(overlapping(after)).toEqual([]);
});

test("a swarm's handoffs are its edges, and the user gets a card", () => {
  const participants = [
    assistant("desk", scripted(), { handoffs: ["billing"] }),
    assistant("billing", scripted(), { handoffs: [{ target: "user" }] }),
  ];
  const drawn = scene(component("autogen_agentchat.teams.Swarm", "team", { participants }));
  expect(drawn.edges.map(({ from, to }) => `${from}>${to}`)).toEqual(["desk>billing", "billing>user"]);
  expect([drawn.cards.map(({ name }) => name), overlapping(drawn)]).toEqual([["desk", "billing", "user"], []]);
});
