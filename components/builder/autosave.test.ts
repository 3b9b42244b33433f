import { beforeEach, expect, test, vi } from "vitest";
import { createStore } from "zustand";
import { callAction } from "@/app/actions/operations";
import { person } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { Autosave } from "./autosave";

vi.mock("@/app/actions/operations", () => ({ callAction: vi.fn() }));
vi.mock("../parts/use-library", () => ({ refreshLibrary: vi.fn() }));

/** Its entries are its own keys, as in a browser. */
function storage() {
  return Object.create({
    getItem(key) {
      return this[key] ?? null;
    },
    setItem(key, value) {
      this[key] = value;
    },
    removeItem(key) {
      delete this[key];
    },
  });
}

let server;

beforeEach(() => {
  server = { id: "team", revision: 1, component: person("first") };
  vi.stubGlobal("localStorage", storage());
  for (const name of ["addEventListener", "removeEventListener"]) vi.stubGlobal(name, () => {});
  vi.useFakeTimers();
  callAction.mockImplementation(async (_name, input) => {
    const { component, revision = server.revision } = JSON.parse(input);
    if (revision !== server.revision)
      return JSON.stringify({ error: { code: "conflict", message: "Changed elsewhere." } });
    server = { ...server, revision: revision + 1, component };
    return JSON.stringify({ value: server });
  });
});

/** Passing an earlier tab's `session` reloads that tab. */
function openTab(session = storage()) {
  const focus = () => vi.stubGlobal("sessionStorage", session);
  const store = createStore((set) => ({
    document: server.component,
    saving: "saved",
    edit: (change) => set({ document: change() }),
    adopt: (document) => set({ document }),
  }));
  const autosave = new Autosave(server, store);
  focus();
  autosave.watch(() => {});
  return {
    session,
    autosave,
    shown: () => [store.getState().document.config.name, store.getState().saving.code ?? store.getState().saving],
    type(name) {
      focus();
      store.getState().edit(() => person(name));
    },
  };
}

test("a tab's unsaved edit survives another tab's save and a reload, and overwrites only when told to", async () => {
  const [one, two] = [openTab(), openTab()];
  two.type("theirs");
  await two.autosave.flush();
  one.type("mine");
  await one.autosave.flush();
  two.type("theirs again");
  await two.autosave.flush();

  const reloaded = openTab(one.session);
  await reloaded.autosave.flush();
  expect(reloaded.shown()).toEqual(["mine", "conflict"]);
  expect(server.component).toEqual(person("theirs again"));
  reloaded.autosave.overwriteTheirs();
  await reloaded.autosave.flush();
  expect(server.component).toEqual(person("mine"));
  expect(Object.keys(localStorage)).toEqual([]);
});

test("an edit made during a save rests on that save, and is not called saved", async () => {
  const tab = openTab();
  const [answer, save] = [latch(), callAction.getMockImplementation()];
  callAction.mockImplementationOnce((...args) => answer.opened.then(() => save(...args)));
  callAction.mockRejectedValueOnce(new Error("The studio has stopped."));
  tab.type("second");
  const flushed = tab.autosave.flush();
  await Promise.resolve();
  tab.type("third");
  expect(tab.shown()).toEqual(["third", "pending"]);
  answer.open();
  await flushed;
  expect(tab.shown()).toEqual(["third", "unavailable"]);

  const next = openTab();
  await next.autosave.flush();
  expect(next.shown()).toEqual(["third", "saved"]);
});

test("undoing an edit that met a conflict does not claim that the team is saved", async () => {
  const tab = openTab();
  server = { ...server, revision: 2, component: person("theirs") };
  for (const name of ["mine", "first"]) {
    tab.type(name);
    await tab.autosave.flush();
  }
  expect(tab.shown()).toEqual(["first", "conflict"]);
});
