import { onTestFinished, vi } from "vitest";
import { queryClient } from "@/components/api/queries";
import { Autosave } from "@/components/builder/saving/autosave";
import { createBuilderStore } from "@/components/builder/store";
import { createPageApi, nameCaller } from "@/lib/api/page-api";
import { routesOf } from "@/lib/api/routes";
import { OWNER } from "@/lib/auth/caller";
import { storage } from "./browser-storage";
import { person } from "./components";
import { studioWith } from "./open-studio";

/**
 * Tabs of one browser, each with the builder's real store and autosave, and a real studio behind `callAction`, which the
 * test has mocked. Timers stand still, so a tab saves only when the test flushes it.
 */
export async function browserWith(callAction) {
  const { studio } = await studioWith(person());
  const api = createPageApi(studio, routesOf("studio"));
  const request = { headers: {} };
  nameCaller(request, OWNER);
  const headers = new Headers(request.headers);
  /** `state` is "up", "down", or "mute" for a studio that does what it is asked and whose answer is lost. */
  const network = { state: "up", beforeAnswer: undefined };
  callAction.mockImplementation(async (name, input) => {
    if (network.state === "down") throw new TypeError("Failed to fetch");
    const outcome = await api.call(name, JSON.parse(input), headers);
    const { beforeAnswer } = network;
    network.beforeAnswer = undefined;
    beforeAnswer?.();
    if (network.state === "mute") throw new TypeError("Failed to fetch");
    return JSON.stringify(outcome);
  });
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => {
    vi.useRealTimers();
    queryClient.clear();
  });

  /** A new team, in a browser with empty storage. */
  async function newTeam(component) {
    const { id } = (await studio.teams.import(component, "nothing")).team;
    vi.stubGlobal("localStorage", storage());
    network.state = "up";

    async function open(session = storage()) {
      const { value: team } = await api.call("getTeam", { id }, headers);
      const events = new EventTarget();
      vi.stubGlobal("sessionStorage", session);
      vi.stubGlobal("addEventListener", events.addEventListener.bind(events));
      const store = createBuilderStore(team.component);
      const autosave = new Autosave(team, store);
      autosave.watch(() => {});
      const fire = (type) => events.dispatchEvent(new Event(type, { cancelable: true }));
      return {
        store,
        autosave,
        fire,
        get state() {
          return store.getState();
        },
        asksBeforeClosing: () => !fire("beforeunload"),
        close: () => fire("pagehide"),
        reload: () => fire("pagehide") && open(session),
        reloadAfterCrash: () => open(session),
        duplicate: () => open(storage(session)),
      };
    }

    /** The documents of the versions that the history lists, the newest first. */
    async function history() {
      const { items } = await studio.teams.versions(id, { limit: 1000 });
      return Promise.all(items.map(({ revision }) => studio.teams.atRevision(id, revision)));
    }

    return { id, open, history, stored: async () => (await studio.teams.get(id)).component };
  }

  return { studio, network, newTeam };
}
