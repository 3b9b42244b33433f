import type { Tool, Workbench } from "../contracts";

/** The tools of all, in order. They are listed at once. */
export function joined(workbenches: Workbench[]): Workbench {
  return {
    async listTools(scope) {
      const lists = await scope.parallel(
        workbenches.map((bench, index) => (branch) => bench.listTools(branch.at(`w${index}`))),
      );
      return lists.flat();
    },
  };
}

export function mapTools(workbench: Workbench, change: (tool: Tool) => Tool): Workbench {
  return { listTools: async (scope) => (await workbench.listTools(scope)).map(change) };
}
