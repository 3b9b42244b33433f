// What a warm call to a Python tool adds: runs of the built command that differ only in the tool that is called.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CALLS = 1000;
const ROUNDS = 3;
const TOOLS = {
  "built-in": { provider: "teamwright.tools.Calculator", config: {} },
  Python: {
    provider: "autogen_core.tools.FunctionTool",
    config: { name: "calculator", source_code: "def calculator(expression: str):\n    return eval(expression)" },
  },
};
const folder = mkdtempSync(join(tmpdir(), "teamwright-bench-"));

/**
 * Milliseconds from a reply with many calls to its results. The tool was listed before, so its process is warm, and
 * its calls take turns.
 * @param {object} tool
 */
function measure(tool) {
  const content = Array.from({ length: CALLS }, (_, index) => ({
    id: `call_${index}`,
    name: "calculator",
    arguments: '{"expression": "6 * 7"}',
  }));
  const usage = { prompt_tokens: 0, completion_tokens: 0 };
  const model_client = {
    provider: "autogen_ext.models.replay.ReplayChatCompletionClient",
    config: {
      chat_completions: [{ finish_reason: "function_calls", content, usage, cached: false }],
      model_info: {
        vision: false,
        function_calling: true,
        json_output: false,
        structured_output: false,
        family: "unknown",
      },
    },
  };
  const file = join(folder, "agent.json");
  const config = { name: "caller", model_client, tools: [tool] };
  writeFileSync(file, JSON.stringify({ provider: "autogen_agentchat.agents.AssistantAgent", config }));
  const words = ["bin/teamwright.js", "run", file, "--task", "Go.", "--json", "--appdir", folder];
  const [, request, results] = JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" })).messages;
  if (results.content.at(-1).content !== "42") throw new Error(results.content.at(-1).content);
  return Date.parse(results.created_at) - Date.parse(request.created_at);
}

try {
  const [builtIn = 0, python = 0] = Object.entries(TOOLS).map(([name, tool]) => {
    const each = Math.min(...Array.from({ length: ROUNDS }, () => measure(tool))) / CALLS;
    console.log(`${name}: ${each.toFixed(2)} ms a call`);
    return each;
  });
  console.log(
    `Python takes ${(python / builtIn).toFixed(1)} times as long, and adds ${(python - builtIn).toFixed(2)} ms.`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
