export const MODEL = "gpt-4o-mini";
export const AGENTS = ["writer", "critic"];
export const INSTRUCTIONS = "Answer in a few sentences.";
export const TASK = "Discuss how to keep a small garden.";

const component = (provider, component_type, config) => ({ provider, component_type, version: 1, config });

/** Two assistants that take turns. Both studios get this same document. */
export function teamFor({ address, turns, chunks }) {
  const model_client = component("autogen_ext.models.openai.OpenAIChatCompletionClient", "model", {
    model: MODEL,
    base_url: address,
    api_key: "sk-bench-0123456789abcdef",
  });
  const participants = AGENTS.map((name) =>
    component("autogen_agentchat.agents.AssistantAgent", "agent", {
      name,
      description: `The ${name}.`,
      system_message: INSTRUCTIONS,
      model_client,
      model_client_stream: Boolean(chunks),
      reflect_on_tool_use: false,
      tool_call_summary_format: "{result}",
    }),
  );
  return component("autogen_agentchat.teams.RoundRobinGroupChat", "team", { participants, max_turns: turns });
}
