import { setImmediate as nextTask } from "node:timers/promises";
import { expect, test } from "vitest";
import { latch } from "@/testing/model-server";
import { fewAtOnce } from "./few-at-once";

test("many reads of one address hold two copies at most, and delay no other address", async () => {
  const gate = latch();
  let begun = 0;
  const read = async () => {
    const number = ++begun;
    await gate.opened;
    if (number === 1) throw new Error("No such run.");
  };
  const reads = Promise.allSettled(Array.from({ length: 30 }, () => fewAtOnce("/runs/1", read)));
  expect(await fewAtOnce("/runs/2", async () => "other")).toBe("other");
  await nextTask();
  expect(begun).toBe(2);
  gate.open();
  expect((await reads).filter(({ status }) => status === "fulfilled")).toHaveLength(29);
});
