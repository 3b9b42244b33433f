import { expect, onTestFinished, test, vi } from "vitest";
import { ChunkGate, TRUSTED_MS } from "./chunk-gate";

test("chunks wait for a renewal that was asked for lately, and then go in order", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const sent = [];
  const gate = new ChunkGate((chunk) => sent.push(chunk));
  gate.pass("one");
  const beforeFreeze = Date.now();
  vi.advanceTimersByTime(TRUSTED_MS + 1);
  gate.pass("two");
  gate.confirm(beforeFreeze);
  gate.pass("three");
  expect(sent).toEqual(["one"]);

  gate.confirm(Date.now());
  gate.pass("four");
  expect(sent).toEqual(["one", "two", "three", "four"]);
});
