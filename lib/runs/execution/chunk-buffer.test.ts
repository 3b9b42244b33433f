import { expect, onTestFinished, test, vi } from "vitest";
import { ChunkBuffer, TRUSTED_MS } from "./chunk-buffer";

test("chunks wait for a renewal that was asked for lately, and then go in order", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const sent = [];
  const buffer = new ChunkBuffer((chunk) => sent.push(chunk));
  buffer.add("one");
  const beforeFreeze = Date.now();
  vi.advanceTimersByTime(TRUSTED_MS + 1);
  buffer.add("two");
  buffer.confirm(beforeFreeze);
  buffer.add("three");
  expect(sent).toEqual(["one"]);

  buffer.confirm(Date.now());
  buffer.add("four");
  expect(sent).toEqual(["one", "two", "three", "four"]);
});
