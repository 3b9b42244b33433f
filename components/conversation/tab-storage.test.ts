import { expect, test, vi } from "vitest";
import { storage } from "@/testing/browser-storage";
import { adoptKept, readKept, writeKept } from "./tab-storage";

const NAMES = ["text", "files"];

function openTab(session = storage()) {
  const events = new EventTarget();
  vi.stubGlobal("sessionStorage", session);
  vi.stubGlobal("addEventListener", events.addEventListener.bind(events));
  adoptKept(NAMES);
  function close() {
    vi.stubGlobal("sessionStorage", session);
    events.dispatchEvent(new Event("pagehide"));
    return session;
  }
  return { found: NAMES.map(readKept), close };
}

test("each of two closed tabs leaves its message to one later tab", () => {
  vi.stubGlobal("localStorage", storage());
  const first = openTab();
  writeKept("text", "One");
  const second = openTab();
  writeKept("text", "Two");
  writeKept("files", "photo");
  first.close();
  const reloaded = openTab(second.close());
  expect(reloaded.found).toEqual(["Two", "photo"]);
  reloaded.close();

  expect([openTab(), openTab(), openTab()].map(({ found }) => found)).toEqual([
    ["One", null],
    ["Two", "photo"],
    [null, null],
  ]);
});
