import { assistant, component, scripted } from "./components";
import { runTeam } from "./run-team";

/** Named after the last function in its source, unless `config` says otherwise. */
export function pythonTool(source_code, config = {}, teamwright = undefined) {
  const name = [...source_code.matchAll(/^(?:async )?def (\w+)/gm)].at(-1)?.[1];
  const tool = component("autogen_core.tools.FunctionTool", "tool", { name, source_code, ...config });
  return teamwright ? { ...tool, teamwright } : tool;
}

/** An agent whose model makes these calls, each `[tool, arguments]`, in one reply. */
export function caller(tools, calls) {
  const model = scripted(calls);
  model.config.model_info = { vision: false, function_calling: true, json_output: false, family: "unknown" };
  return assistant("caller", model, { tools });
}

/** `texts` are the results in the order of the calls, a failed one's after "error: ". */
export async function callTools(tools, calls, options = {}) {
  const run = await runTeam(caller(tools, calls), { task: "Go.", ...options });
  const results = run.messages.find(({ type }) => type === "ToolCallExecutionEvent").content;
  const texts = results.map(({ content, is_error }) => (is_error ? `error: ${content}` : content));
  return { ...run, texts, schemas: run.modelCalls[0].request.tools };
}
