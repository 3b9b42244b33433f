// Short ways to run code in tests.
import { assistant, component, scripted } from "./components";
import { runTeam } from "./run-team";

const EXECUTORS = {
  local: "local.LocalCommandLineCodeExecutor",
  container: "docker.DockerCommandLineCodeExecutor",
  notebook: "jupyter.JupyterCodeExecutor",
  containerNotebook: "docker_jupyter.DockerJupyterCodeExecutor",
};

export function executor(kind, config = {}, teamwright = undefined) {
  const envelope = component(`autogen_ext.code_executors.${EXECUTORS[kind]}`, "code_executor", config);
  return teamwright ? { ...envelope, teamwright } : envelope;
}

export function codeRunner(code_executor, fields = {}) {
  return component("autogen_agentchat.agents.CodeExecutorAgent", "agent", { name: "runner", code_executor, ...fields });
}

export function codeTool(code_executor) {
  return component("autogen_ext.tools.code_execution.PythonCodeExecutionTool", "tool", { executor: code_executor });
}

export function fenced(language, ...code) {
  return `\`\`\`${language}\n${code.join("\n")}\n\`\`\`\n`;
}

/** Has a code runner run the fenced blocks in `task`. The executor's own result is spread over that of the run. */
export async function runBlocks(code_executor, task, options = {}) {
  const result = await runTeam(codeRunner(code_executor), { task, ...options });
  return { ...result, ...result.toolResults[0], reply: result.messages.at(-1).content };
}

/** Calls one tool with each of these arguments, one after another in one session. */
export function callInTurn({ tool, name }, calls, options = {}) {
  const model = scripted(...calls.map((args) => [[name, args]]));
  const agent = assistant("ann", model, { tools: [tool], max_tool_iterations: calls.length });
  return runTeam(agent, { task: "Go.", ...options });
}

/** Runs each of these scripts through the Python tool, in one session. */
export function runCells(code_executor, scripts, options = {}) {
  const calls = scripts.map((code) => ({ code }));
  return callInTurn({ tool: codeTool(code_executor), name: "CodeExecutor" }, calls, options);
}
