import { setImmediate as nextTask } from "node:timers/promises";
import { expect, test } from "vitest";
import { latch } from "@/testing/model-server";
import { limitByKey } from "./limit-by-key";

test("work under one key keeps to the limit, outlasts a failure, and delays no other key", async () => {
  const limit = limitByKey(2);
  const gate = latch();
  let begun = 0;
  const read = async () => {
    const number = ++begun;
    await gate.opened;
    if (number === 1) throw new Error("No such run.");
  };
  const reads = Promise.allSettled(Array.from({ length: 30 }, () => limit("/runs/1", read)));
  expect(await limit("/runs/2", async () => "other")).toBe("other");
  await nextTask();
  expect(begun).toBe(2);
  gate.open();
  expect((await reads).filter(({ status }) => status === "fulfilled")).toHaveLength(29);
});
