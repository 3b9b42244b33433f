// Short ways to write component configs in tests.

export function component(provider, component_type, config = {}) {
  return { provider, component_type, config };
}

export function model(base_url, fields = {}) {
  return component("autogen_ext.models.openai.OpenAIChatCompletionClient", "model", {
    model: "test-model",
    base_url,
    ...fields,
  });
}

/** A reply is a text, or a list of `[tool, arguments]`. */
export function scripted(...replies) {
  const usage = { prompt_tokens: 1, completion_tokens: 1 };
  const chat_completions = replies.map((reply, turn) => {
    if (!Array.isArray(reply)) return reply;
    const content = reply.map(([name, args], index) => ({
      id: `call_${turn}_${index}`,
      name,
      arguments: JSON.stringify(args),
    }));
    return { finish_reason: "function_calls", content, usage, cached: false };
  });
  return component("autogen_ext.models.replay.ReplayChatCompletionClient", "replay_chat_completion_client", {
    chat_completions,
  });
}

export function assistant(name, model_client, fields = {}) {
  return component("autogen_agentchat.agents.AssistantAgent", "agent", { name, model_client, ...fields });
}

export function step(name, tool, args = {}, fields = {}) {
  return component("teamwright.agents.Step", "agent", { name, tool, arguments: args, ...fields });
}

export function person(name = "person") {
  return component("autogen_agentchat.agents.UserProxyAgent", "agent", { name });
}

export function forEach(member, fields = {}) {
  return component("teamwright.agents.ForEach", "agent", { name: "each", items: "{{task}}", member, ...fields });
}

export function roundRobin(participants, fields = { max_turns: participants.length }) {
  return component("autogen_agentchat.teams.RoundRobinGroupChat", "team", { participants, ...fields });
}

export function condition(className, config) {
  const module = /^(Or|And)/.test(className) ? "base" : "conditions";
  return component(`autogen_agentchat.${module}.${className}`, "termination", config);
}

export function calculator() {
  return component("teamwright.tools.Calculator", "tool");
}

export function httpTool(port, fields = {}) {
  const json_schema = { type: "object", properties: { item: { type: "string" } }, required: ["item"] };
  return component("autogen_ext.tools.http.HttpTool", "tool", {
    name: "order",
    host: "127.0.0.1",
    port,
    path: "/order",
    json_schema,
    ...fields,
  });
}
