import fc from "fast-check";
import { expect, test } from "vitest";
import { isParticipant, moveItem } from "@/lib/config/edit/edits";
import { linkEnds, teamLinks } from "@/lib/config/edit/links";
import { setJoin, setStartsAlone } from "@/lib/config/edit/links/graph-edges";
import { membersOf } from "@/lib/config/edit/links/members";
import { renameParticipant } from "@/lib/config/edit/rename";
import { isStage } from "@/lib/config/edit/stage";
import { allKinds, createComponent, typeOf } from "@/lib/config/registry";
import { allComponents, componentAt } from "@/lib/config/walk";
import { assistant, calculator, component, model, person, roundRobin } from "@/testing/components";
import { cardsOf, pinned } from "../diagram/scene";
import { addableKinds, addPart, applyPlan, planDrop } from "./add";
import { COMMANDS, isOffered } from "./commands";
import { pasteText, selectedText } from "./selection-actions";
import { canvasTeamOf, createBuilderStore, selectedLink } from "./store";
import { changeKind, drawLink, drawLinkToNew, editCanvasTeam } from "./team-actions";

const local = model("http://127.0.0.1:9/v1");
const START = roundRobin([
  assistant("ann", local, { tools: [calculator()] }),
  assistant("bob", local),
  roundRobin([person("kit")], { name: "crew", max_turns: 1 }),
]);

const pick = (items, number) => items[number % items.length];
const anything = (state, number) => pick(allComponents(state.document), number);
const members = (state) => membersOf(canvasTeamOf(state), state.openTeam);
const end = (state, number) => pick(linkEnds(canvasTeamOf(state)), number) ?? "nobody";
const command = (name) => (store) => isOffered(COMMANDS[name], store.getState()) && COMMANDS[name].run(store);

/** Selects something, as a user would, and then acts. */
const onSelection = (act) => (store, state, a, b) => {
  if (a % 3) state.select(anything(state, b).path);
  else
    state.selectMembers(
      members(state)
        .map(({ path }) => path)
        .slice(b % 2),
    );
  act(store);
};

const onLink = (act) => (store, state, a, b) => {
  const link = pick(teamLinks(canvasTeamOf(state)), a);
  if (!link) return;
  state.selectLink(link.id);
  act(store, link, b);
};

/** Every edit of the canvas, each given the store, its state and two numbers to choose with. */
const STEPS = {
  add: (store, _, a) =>
    addPart(
      store,
      createComponent(
        pick(
          allKinds().filter((kind) => kind.starter),
          a,
        ),
      ),
    ),
  dragPart(store, state, a, b) {
    const { component, path } =
      pick(
        allComponents(state.document).filter((placed) => !isParticipant(placed.component)),
        a,
      ) ?? {};
    const owner = pick(members(state), b);
    if (component && owner) applyPlan(store, planDrop(state, { part: component, from: path }, owner.path, b % 5 === 0));
  },
  link: (store, state, a, b) => drawLink(store, end(state, a), end(state, b)),
  linkToNew: (store, state, a) => drawLinkToNew(store, end(state, a), assistant("ann", undefined)),
  unlink: onLink(command("remove")),
  join: onLink((store, link, b) =>
    editCanvasTeam(store, (team) =>
      team.config.graph ? setJoin(setStartsAlone(team, link, b % 3 === 0), link.to, pick(["all", "any"], b)) : team,
    ),
  ),
  changeKind: (store, state, a) =>
    typeOf(canvasTeamOf(state)) === "team" && changeKind(store, pick(addableKinds(["team"]), a)),
  remove: onSelection(command("remove")),
  duplicate: onSelection(command("duplicate")),
  paste: onSelection((store) => pasteText(store, selectedText(store.getState()))),
  start: onSelection(command("start")),
  open: onSelection(command("open")),
  move: (_, { edit, openTeam }) =>
    edit((document) =>
      pinned(document, openTeam, cardsOf({ component: componentAt(document, openTeam), path: openTeam }, new Map())),
    ),
  reorder: (_, state, a) =>
    members(state).length && state.edit((document) => moveItem(document, pick(members(state), a).path, -1)),
  rename: (_, state, a, b) =>
    members(state).length &&
    state.edit((document) => renameParticipant(document, pick(members(state), a).path, `n${b % 4}`), { merge: "name" }),
  tidy: command("tidy"),
  undo: command("undo"),
  redo: command("redo"),
};

test("any sequence of edits, undone, gives the starting document, and redone, the last", () => {
  const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS)), fc.nat(999), fc.nat(999));
  const effective = new Set();
  fc.assert(
    fc.property(fc.array(step, { minLength: 10, maxLength: 30, size: "max" }), (steps) => {
      const store = createBuilderStore(structuredClone(START));
      for (const [name, a, b] of steps) {
        const before = store.getState();
        STEPS[name](store, before, a, b);
        const after = store.getState();
        if (after.document !== before.document || after.openTeam !== before.openTeam) effective.add(name);
        expect(isStage(after.document, after.openTeam)).toBe(true);
        expect(selectedLink(after)?.id ?? null).toBe(after.link);
      }
      const { document, past, undo, redo } = store.getState();
      const last = structuredClone(document);
      for (const _ of past) undo();
      expect(store.getState().document).toEqual(START);
      for (const _ of past) redo();
      expect(store.getState().document).toEqual(last);
    }),
    { seed: 6, numRuns: 80 },
  );
  expect([...effective].sort()).toEqual(Object.keys(STEPS).sort());
});

test("selecting something inside a nested team opens that team", () => {
  const store = createBuilderStore(START);
  const crew = ["config", "participants", 2];
  store.getState().select([...crew, "config", "participants", 0]);
  expect(store.getState().openTeam).toEqual(crew);
  store.getState().select(["config", "participants", 0, "config", "model_client"]);
  expect(store.getState().openTeam).toEqual([]);
});

test("a new agent gets the model last used, and a pasted one keeps its own", () => {
  const store = createBuilderStore(START);
  const lastUsed = model("http://127.0.0.1:9/last");
  store.setState({ defaultModel: lastUsed });
  addPart(store, assistant("new", undefined));
  pasteText(store, JSON.stringify(assistant("pasted", local)));
  const models = store.getState().document.config.participants.map(({ config }) => config.model_client);
  expect(models.slice(3)).toEqual([lastUsed, local]);
});

test.each([
  ["clicked", (store, part) => addPart(store, part)],
  ["pasted", (store, part) => pasteText(store, JSON.stringify(part))],
])("an agent that is %s goes beside a lone for-each, which keeps its member", (_way, add) => {
  const each = component("teamwright.agents.ForEach", "agent", { name: "each", member: assistant("ann", local) });
  const store = createBuilderStore(each);
  add(store, assistant("bob", local));
  expect(store.getState().document.config.participants).toMatchObject([each, { config: { name: "bob" } }]);
});
