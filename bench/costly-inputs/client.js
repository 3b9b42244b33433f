// What the bench asks of a studio, and short ways to write its teams.
import { readEvents } from "../peer/sse.js";

export const component = (provider, component_type, config = {}) => ({ provider, component_type, config });

export function roundRobin(participants, fields) {
  return component("autogen_agentchat.teams.RoundRobinGroupChat", "team", { participants, ...fields });
}

export function clientOf({ api, call }, modelPort) {
  async function addTeam(team) {
    return (await api("/teams", { component: team, trust: true })).id;
  }

  /** Its id, its last event, and the result of its last tool call. */
  async function run(teamId, task) {
    const { id } = await api(`/teams/${teamId}/runs`, { task });
    const seen = {};
    await readEvents(await call(`/api/runs/${id}/events`), (data) => {
      const event = JSON.parse(data);
      seen[event.type] = event;
    });
    return { id, ...seen.RunFinished, toolResult: seen.ToolCallExecutionEvent?.content[0] };
  }

  /** An agent whose model plays one of the model server's scripts. */
  function assistant(script, fields) {
    const model_client = component("autogen_ext.models.openai.OpenAIChatCompletionClient", "model", {
      model: "gpt-4o-mini",
      base_url: `http://127.0.0.1:${modelPort}/${script}/v1`,
      api_key: "sk-bench-0123456789abcdef",
    });
    const config = { name: "writer", model_client, model_client_stream: true, ...fields };
    return component("autogen_agentchat.agents.AssistantAgent", "agent", config);
  }

  return { addTeam, run, assistant };
}
