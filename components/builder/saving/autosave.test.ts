import { expect, test, vi } from "vitest";
import { callAction } from "@/app/actions/operations";
import { setAt } from "@/lib/base/json";
import { browserWith } from "@/testing/builder-tabs";
import { assistant, model, roundRobin } from "@/testing/components";

vi.mock("@/app/actions/operations", () => ({ callAction: vi.fn() }));

const ADDRESS = "http://127.0.0.1:9/v1";
const KEY = ["config", "participants", 0, "config", "model_client", "config", "api_key"];
const FIRST = { ...roundRobin([assistant("ann", model(ADDRESS, { api_key: "${OLD}" }))]), label: "first" };

const type = (tab, label) => tab.state.edit((team) => ({ ...team, label }));
const shown = ({ state }) => [state.document.label, state.saving.code ?? state.saving];
const offered = (tab) => tab.state.offeredDrafts.map(({ document }) => document.label);
const modelOf = (team) => team.config.participants[0].config.model_client;

async function setUp() {
  const browser = await browserWith(callAction);
  const team = await browser.newTeam(FIRST);
  const labels = async () => (await team.history()).map(({ component }) => component.label);
  return { ...browser, ...team, labels };
}

/** `two` has saved, and `one` has an edit that met a conflict. */
async function inConflict() {
  const all = await setUp();
  const [one, two] = [await all.open(), await all.open()];
  type(two, "theirs");
  await two.autosave.flush();
  type(one, "mine");
  await one.autosave.flush();
  expect(shown(one)).toEqual(["mine", "conflict"]);
  return { ...all, one, two };
}

test("undoing Load that version leaves the other tab's version in the history", async () => {
  const { one, labels } = await inConflict();
  await one.autosave.loadTheirs();
  one.state.undo();
  await one.autosave.flush();
  type(one, "mine, longer");
  await one.autosave.flush();
  expect(await labels()).toEqual(["mine, longer", "theirs", "first"]);
});

test("a draft stays with its tab when another is reloaded or duplicated, and overwrites only when told to", async () => {
  const { one, two, labels } = await inConflict();
  for (const other of [await two.reload(), await one.duplicate()]) {
    await other.autosave.flush();
    expect([shown(other), offered(other)]).toEqual([["theirs", "saved"], ["mine"]]);
  }
  const reloaded = await one.reload();
  await reloaded.autosave.flush();
  expect([shown(reloaded), offered(reloaded)]).toEqual([["mine", "conflict"], []]);
  await reloaded.autosave.overwriteTheirs();
  expect(await labels()).toEqual(["mine", "theirs", "first"]);
  expect(Object.keys(localStorage)).toEqual([]);
});

test("a save that hangs is reported until its answer comes", async () => {
  const { open, network } = await setUp();
  const tab = await open();
  let meanwhile = [];
  network.beforeAnswer = () => {
    vi.advanceTimersByTime(10_000);
    meanwhile = shown(tab);
  };
  type(tab, "slow");
  await tab.autosave.flush();
  vi.advanceTimersByTime(10_000);
  expect(meanwhile).toEqual(["slow", "unavailable"]);
  expect(shown(tab)).toEqual(["slow", "saved"]);
});

test("a closed tab's draft is offered until it is discarded", async () => {
  const { one, two } = await inConflict();
  one.close();
  two.fire("storage");
  expect(offered(two)).toEqual(["mine"]);
  const next = await two.reload();
  next.autosave.discardDraft(next.state.offeredDrafts[0]);
  expect(offered(await next.reload())).toEqual([]);
});

test("an open tab writes its draft again when another tab discards it", async () => {
  const { one, two } = await inConflict();
  const other = await two.reload();
  other.autosave.discardDraft(other.state.offeredDrafts[0]);
  one.fire("storage");
  expect((await one.reloadAfterCrash()).state.offeredDrafts).toMatchObject([{ document: { label: "mine" } }]);
});

test("restoring keeps the unsaved edit as a version, with its key in the secret store", async () => {
  const { one, labels, history } = await inConflict();
  one.state.edit((team) => setAt(team, KEY, "typed-key"));
  await one.autosave.restore(1);
  await one.autosave.flush();
  expect(shown(one)).toEqual(["first", "saved"]);
  expect(await labels()).toEqual(["first", "mine", "theirs", "first"]);
  expect(modelOf((await history())[1].component).config.api_key).toMatch(/^\$\{(?!OLD)\w+\}$/);
});

test("undoing an edit that met a conflict does not claim that the team is saved", async () => {
  const { one } = await inConflict();
  one.state.undo();
  await one.autosave.flush();
  expect(shown(one)).toEqual(["first", "conflict"]);
});

test("an edit made during a save rests on that save, and the next tab saves it", async () => {
  const { open, network } = await setUp();
  const tab = await open();
  type(tab, "second");
  network.beforeAnswer = () => {
    type(tab, "third");
    network.state = "down";
  };
  await tab.autosave.flush();
  expect(shown(tab)).toEqual(["third", "unavailable"]);
  tab.close();
  network.state = "up";
  const next = await open();
  await next.autosave.flush();
  expect(shown(next)).toEqual(["third", "saved"]);
});

test("saving resumes by itself, and a save whose answer was lost is no conflict", async () => {
  const { open, network, stored } = await setUp();
  const tab = await open();
  network.state = "mute";
  tab.state.edit((team) => setAt(team, KEY, "typed-key"));
  await tab.autosave.flush();
  network.state = "down";
  type(tab, "later");
  await tab.autosave.flush();
  network.state = "up";
  const saved = new Promise((resolve) => tab.store.subscribe(({ saving }) => saving === "saved" && resolve()));
  vi.advanceTimersByTime(3000);
  await saved;
  expect((await stored()).label).toBe("later");
});

test("a key pasted while the studio is down is asked about, stays out of the draft, and leaves the old key", async () => {
  const { open, network, stored } = await setUp();
  const tab = await open();
  network.state = "down";
  tab.state.edit((team) => setAt(team, KEY, "typed-key"));
  type(tab, "later");
  await tab.autosave.flush();
  expect([tab.state.kept, tab.asksBeforeClosing()]).toEqual(["all but a key", true]);
  expect(JSON.stringify(localStorage)).not.toContain("typed-key");

  network.state = "up";
  const reloaded = await tab.reload();
  await reloaded.autosave.flush();
  expect(reloaded.state.hasLostKey).toBe(true);
  expect(await stored()).toEqual({ ...FIRST, label: "later" });
});

test("unapplied JSON is asked about, and outlives its tab without its key and without a conflict", async () => {
  const { open } = await setUp();
  const [one, two] = [await open(), await open()];
  one.store.setState({ unappliedJson: { text: '{"label": "half", "api_key": "typed-key', base: one.state.document } });
  expect(one.asksBeforeClosing()).toBe(true);
  type(two, "theirs");
  await two.autosave.flush();
  const reloaded = await one.reload();
  await reloaded.autosave.flush();
  expect(shown(reloaded)).toEqual(["theirs", "saved"]);
  expect(reloaded.state.unappliedJson).toEqual({ text: '{"label": "half", "api_key": "', lacksKey: true });
});

test("a tab that is about to run the team first shows what another tab has saved", async () => {
  const { open } = await setUp();
  const [one, two] = [await open(), await open()];
  type(two, "theirs");
  expect([await two.autosave.sync(), await one.autosave.sync()]).toEqual(["same", "updated"]);
  expect(shown(one)).toEqual(["theirs", "saved"]);
});

test("the first release's draft is saved and says that it lacks a key, and its JSON text is kept without one", async () => {
  const { id, open, stored } = await setUp();
  const document = { ...setAt(FIRST, KEY, undefined), label: "drafted" };
  const text = '{"api_key": "typed-key';
  await open();
  localStorage.setItem(`teamwright:draft:${id}:k3x9`, JSON.stringify({ revision: 1, document }));
  sessionStorage.setItem(`teamwright.json.${id}`, JSON.stringify({ text, base: JSON.stringify(FIRST) }));
  const tab = await open(sessionStorage);
  await tab.autosave.flush();
  expect(await stored()).toEqual(document);
  expect(tab.state).toMatchObject({ hasLostKey: true, unappliedJson: { text, base: FIRST } });
  expect(JSON.stringify([localStorage, sessionStorage])).not.toContain("typed-key");
});

test("a browser whose storage is full does not claim to keep the edits", async () => {
  const { open } = await setUp();
  const tab = await open();
  vi.spyOn(Object.getPrototypeOf(localStorage), "setItem").mockImplementation(() => {
    throw new Error("QuotaExceededError");
  });
  type(tab, "second");
  expect(tab.state.kept).toBe("nothing");
});

test("a linked model follows the Library without a save", async () => {
  const { studio, newTeam } = await setUp();
  const part = await studio.library.save({ name: "Mine", component: model(ADDRESS, { model: "old" }) });
  const { open, history } = await newTeam(roundRobin([assistant("ann", part.component)]));
  const tab = await open();
  await studio.library.save({ ...part, component: model(ADDRESS, { model: "new" }) });
  tab.autosave.followLibrary(await studio.library.list());
  expect([modelOf(tab.state.document).config.model, tab.state.saving]).toEqual(["new", "saved"]);
  await tab.autosave.flush();
  expect(await history()).toHaveLength(1);
});
