import { setImmediate as nextTask } from "node:timers/promises";
import pLimit from "p-limit";
import { memoizeByObject } from "@/lib/base/memoize";
import type { Component } from "@/lib/config/component";
import type { ToolContext } from "./adapter";

const queueOf = memoizeByObject((_: Component) => pLimit(1));

/**
 * For the part of a call that computes on this thread. A model may make a thousand calls at once, so those of one tool
 * take turns, and all other work goes on between them.
 */
export function computeInQueue<Result>(
  { tool, signal }: Pick<ToolContext, "tool" | "signal">,
  work: () => Result,
): Promise<Result> {
  return queueOf(tool)(async () => {
    await nextTask();
    signal.throwIfAborted();
    return work();
  });
}
