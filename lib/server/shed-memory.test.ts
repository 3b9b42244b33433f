import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { shedMemoryWhenQuiet } from "./shed-memory";

const post = vi.hoisted(() => vi.fn(async () => {}));
vi.mock("node:inspector/promises", () => ({
  Session: class {
    post = post;
    connect() {}
    disconnect() {}
  },
}));

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test("the heap is compacted after growth, only when the process stays quiet, and at most once a minute", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const rss = vi.spyOn(process.memoryUsage, "rss").mockReturnValue(100e6);
  const load = vi.spyOn(performance, "eventLoopUtilization");
  onTestFinished(shedMemoryWhenQuiet());
  async function collectionsAfter(bytes, utilization) {
    rss.mockReturnValue(bytes);
    load.mockReturnValue({ idle: 0, active: 0, utilization });
    await vi.advanceTimersToNextTimerAsync();
    await vi.dynamicImportSettled();
    return post.mock.calls.length;
  }
  for (const _ of [1, 2, 3]) expect(await collectionsAfter(105e6, 0)).toBe(0);
  expect(await collectionsAfter(200e6, 0.5)).toBe(0);
  for (const count of [0, 0, 1, 1]) expect(await collectionsAfter(200e6, 0)).toBe(count);
  expect(await collectionsAfter(300e6, 0)).toBe(1);
  await vi.advanceTimersByTimeAsync(61_000);
  expect(await collectionsAfter(300e6, 0)).toBe(2);
});
