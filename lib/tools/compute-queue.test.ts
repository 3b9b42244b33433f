import { expect, test } from "vitest";
import { component } from "@/testing/components";
import { calculatorAdapter } from "./calculator";
import { clockAdapter } from "./clock";

const contextWith = (signal = new AbortController().signal) => ({ tool: component("any", "tool"), signal });

test.each([
  ["calculator", calculatorAdapter, { expression: "1 + 1" }],
  ["clock", clockAdapter, { place: "Oslo" }],
])("many calls of one %s let another run's call in, and end with their run", async (name, adapter, args) => {
  const stop = new AbortController();
  const context = contextWith(stop.signal);
  const many = Promise.allSettled(Array.from({ length: 50 }, () => adapter.call(name, args, context)));
  await adapter.call(name, args, contextWith());
  stop.abort();
  expect((await many).filter(({ status }) => status === "fulfilled")).toHaveLength(1);
});
