import { fileURLToPath } from "node:url";
import { teamFor } from "../peer/team.js";

const PYTHON = 'import time\ndef work(seconds: int):\n    time.sleep(seconds)\n    return "worked"';
const MCP_SERVER = fileURLToPath(new URL("mcp-server.js", import.meta.url));

export function teamsFor(address) {
  const plain = teamFor({ address, turns: 2 });
  const [agent] = plain.config.participants;
  const agentWith = (fields) => ({ ...agent, config: { ...agent.config, ...fields } });
  const person = { provider: "autogen_agentchat.agents.UserProxyAgent", config: { name: "person" } };
  const server_params = { type: "StdioServerParams", command: process.execPath, args: [MCP_SERVER] };
  return {
    plain,
    streaming: teamFor({ address, turns: 2, chunks: true }),
    asking: { ...plain, config: { participants: [person, agent], max_turns: 2 } },
    python: agentWith({
      tools: [{ provider: "autogen_core.tools.FunctionTool", config: { name: "work", source_code: PYTHON } }],
    }),
    mcp: agentWith({ workbench: [{ provider: "autogen_ext.tools.mcp.McpWorkbench", config: { server_params } }] }),
  };
}
