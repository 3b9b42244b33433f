import pLimit from "p-limit";
import { memoizeByObject } from "@/lib/base/memoize";
import { giveWay } from "@/lib/base/time-slice";
import type { Component } from "@/lib/config/component";
import type { ToolContext } from "./adapter";

const queueOf = memoizeByObject((_: Component) => pLimit(1));

/**
 * For the part of a call that computes on this thread. A model may make a thousand calls at once, so those of one tool
 * take turns, and give way to other work.
 */
export function computeInQueue<Result>(
  { tool, signal }: Pick<ToolContext, "tool" | "signal">,
  work: () => Result,
): Promise<Result> {
  return queueOf(tool)(async () => {
    await giveWay();
    signal.throwIfAborted();
    return work();
  });
}
