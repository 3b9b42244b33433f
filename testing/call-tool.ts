import { capable } from "./agents";
import { assistant } from "./components";
import { runTeam } from "./run-team";

/** An agent that has this tool or workbench, and makes `calls`, each `[name, arguments]`, in one reply. */
export function caller(source, calls, fields = {}) {
  const slot = source.component_type === "workbench" ? "workbench" : "tools";
  return assistant("ann", capable(calls, "Done."), { [slot]: [source], ...fields });
}

/** The results of the calls, and the tools that the model was shown. */
export async function callTools(source, calls, options = {}) {
  const run = await runTeam(caller(source, calls), { task: "Go.", ...options });
  return { ...run, results: run.messages.at(-1).results, shown: run.modelCalls[0].request.tools };
}
