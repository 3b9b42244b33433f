import pLimit from "p-limit";
import type { Workspace } from "./adapter";

/** Runs `work` once the session's earlier work under the same key has ended. */
export async function enqueueInSession<Value>(
  workspace: Workspace,
  key: string,
  work: () => Promise<Value>,
): Promise<Value> {
  const { queue } = await workspace.keep(`turns of ${key}`, async () => ({
    queue: pLimit(1),
    isStateless: true,
    close: async () => {},
  }));
  return queue(work);
}
