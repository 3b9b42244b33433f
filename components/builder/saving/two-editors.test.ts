// Each edit adds a word that no other has. After every step, each word must be in the team, its history or a draft,
// unless the user has chosen to drop it, and no builder may have merged another's version away.
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { callAction } from "@/app/actions/operations";
import { browserWith } from "@/testing/builder-tabs";
import { person, roundRobin } from "@/testing/components";

vi.mock("@/app/actions/operations", () => ({ callAction: vi.fn() }));

const wordsIn = (value) => JSON.stringify(value).match(/word\d+/g) ?? [];

class World {
  typed = [];
  dropped = new Set();
  tabs = [];
  /** The words that each builder has typed, or taken from a draft. Undo drops only these, and never another's. */
  own = new Map();
  /** The builder that wrote each version of the history, by its revision. */
  authors = new Map();

  constructor(
    readonly team,
    readonly network,
  ) {}

  async put(place, opening) {
    const tab = await opening;
    this.tabs[place] = tab;
    this.own.set(tab, new Set());
    await this.claim(tab);
  }

  async unsaved(value) {
    const onServer = wordsIn(await this.team.history());
    return wordsIn(value).filter((word) => !onServer.includes(word));
  }

  async claim(tab) {
    for (const word of await this.unsaved(tab.state.document)) this.own.get(tab).add(word);
  }

  newWord() {
    this.typed.push(`word${this.typed.length}`);
    return this.typed.at(-1);
  }

  edit(tab) {
    const word = this.newWord();
    this.own.get(tab).add(word);
    tab.state.edit((team) => ({ ...team, description: `${team.description ?? ""} ${word}` }));
  }

  travel(tab, direction) {
    const before = wordsIn(tab.state.document);
    tab.state[direction]();
    const after = wordsIn(tab.state.document);
    for (const word of before) if (!after.includes(word) && this.own.get(tab).has(word)) this.dropped.add(word);
  }

  async check(tab) {
    const history = await this.team.history();
    const revisions = history.map(({ revision }) => revision);
    for (const [revision, author] of this.authors) if (author !== tab) expect(revisions).toContain(revision);
    this.authors = new Map(revisions.map((revision) => [revision, this.authors.get(revision) ?? tab]));
    const found = wordsIn([history, Object.values(localStorage)]);
    expect(this.typed.filter((word) => !found.includes(word) && !this.dropped.has(word))).toEqual([]);
  }
}

async function save(world, tab) {
  const wasUnsaved = tab.state.saving !== "saved";
  const isSaved = await tab.autosave.flush();
  expect(tab.state.saving === "saved").toBe(isSaved);
  if (isSaved && wasUnsaved)
    expect((await world.team.history()).map(({ component }) => component)).toContainEqual(tab.state.document);
}

const hasConflict = (tab) => tab.state.saving.code === "conflict";

const STEPS = {
  edit: (world, tab) => world.edit(tab),
  save,
  editAndSave(world, tab) {
    world.edit(tab);
    return save(world, tab);
  },
  async editDuringSave(world, tab) {
    world.edit(tab);
    world.network.beforeAnswer = () => world.edit(tab);
    await save(world, tab);
    world.network.beforeAnswer = undefined;
  },
  typeJson(world, tab) {
    const { unappliedJson = { text: "{", base: tab.state.document } } = tab.state;
    tab.store.setState({ unappliedJson: { ...unappliedJson, text: `${unappliedJson.text} ${world.newWord()}` } });
  },
  undo(world, tab) {
    world.travel(tab, "undo");
    return save(world, tab);
  },
  redo: (world, tab) => world.travel(tab, "redo"),
  async loadTheirs(world, tab) {
    if (!hasConflict(tab) || world.network.state !== "up") return;
    for (const word of await world.unsaved(tab.state.document)) world.dropped.add(word);
    await tab.autosave.loadTheirs();
    await tab.autosave.flush();
  },
  async loadTheirsAndUndo(world, tab) {
    await STEPS.loadTheirs(world, tab);
    await STEPS.undo(world, tab);
  },
  async editDuringRestore(world, tab, place, pick) {
    world.network.beforeAnswer = () => world.edit(tab);
    await STEPS.restore(world, tab, place, pick);
    world.network.beforeAnswer = undefined;
  },
  async test(world, tab) {
    const standing = await tab.autosave.sync();
    if (standing !== "unsaved" && world.network.state === "up")
      expect(tab.state.document).toEqual(await world.team.stored());
  },
  overwrite: (_world, tab) => hasConflict(tab) && tab.autosave.overwriteTheirs(),
  async restore(world, tab, _place, pick) {
    const history = await world.team.history();
    await tab.autosave.restore(history[pick % history.length].revision);
    await tab.autosave.flush();
  },
  async openDraft(world, tab) {
    const [draft] = tab.state.offeredDrafts;
    if (draft) await tab.autosave.switchToDraft(draft);
    await world.claim(tab);
  },
  async discardDraft(world, tab) {
    const [draft] = tab.state.offeredDrafts;
    if (!draft) return;
    for (const word of await world.unsaved(draft)) world.dropped.add(word);
    tab.autosave.discardDraft(draft);
  },
  reload: (world, tab, place) => world.put(place, tab.reload()),
  crash: (world, tab, place) => world.put(place, tab.reloadAfterCrash()),
  closeAndOpen: (world, tab, place) => tab.close() && world.put(place, world.team.open()),
  duplicate: (world, tab, place) => world.tabs[1 - place].close() && world.put(1 - place, tab.duplicate()),
  stopStudio: (world) => Object.assign(world.network, { state: "down" }),
  loseAnswers: (world) => Object.assign(world.network, { state: "mute" }),
  startStudio: (world) => Object.assign(world.network, { state: "up" }),
};

const FREQUENT = [
  "editAndSave",
  "editAndSave",
  "editAndSave",
  "editAndSave",
  "openDraft",
  "startStudio",
  "startStudio",
  "startStudio",
];
const step = fc.tuple(fc.constantFrom(...Object.keys(STEPS), ...FREQUENT), fc.nat(1), fc.nat(9));

test("two editors of one team lose no edit that the user did not choose to drop", async () => {
  const { network, newTeam } = await browserWith(callAction);
  const property = fc.asyncProperty(fc.array(step, { minLength: 30, maxLength: 50, size: "max" }), async (steps) => {
    const world = new World(await newTeam(roundRobin([person()])), network);
    for (const place of [0, 1]) await world.put(place, world.team.open());
    for (const [name, place, pick] of steps) {
      const tab = world.tabs[place];
      await STEPS[name](world, tab, place, pick);
      world.tabs[1 - place].fire("storage");
      await world.check(tab);
    }
    // What is only in a draft can also be reached.
    for (const tab of world.tabs) tab.close();
    const { document, unappliedJson, offeredDrafts } = (await world.team.open()).state;
    const reachable = wordsIn([await world.team.history(), document, unappliedJson, offeredDrafts]);
    expect(world.typed.filter((word) => !reachable.includes(word) && !world.dropped.has(word))).toEqual([]);
  });
  await fc.assert(property, { seed: 18, numRuns: Number(process.env.EDITOR_RUNS ?? 50) });
});
