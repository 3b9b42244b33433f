// Short ways to write an agent's parts in tests.
import { component, scripted } from "./components";

/** A scripted model that can do everything. A call's arguments that are text are sent as they stand. */
export function capable(...replies) {
  const client = scripted(...replies);
  const chat_completions = client.config.chat_completions.map((reply, turn) => {
    if (typeof reply === "string") return reply;
    const written = (index) => replies[turn][index][1];
    const content = reply.content.map((call, index) =>
      typeof written(index) === "string" ? { ...call, arguments: written(index) } : call,
    );
    return { ...reply, content };
  });
  const model_info = { vision: true, function_calling: true, json_output: true, structured_output: true };
  return { ...client, config: { chat_completions, model_info } };
}

export function context(name, config = {}) {
  return component(`autogen_core.model_context.${name}ChatCompletionContext`, "chat_completion_context", config);
}

export function notes(...texts) {
  const memory_contents = texts.map((content) => ({ content, mime_type: "text/plain" }));
  return component("autogen_core.memory.ListMemory", "memory", { memory_contents });
}

export function outputFormat(json_schema, fields = {}) {
  const config = { content_model_name: "Verdict", json_schema, ...fields };
  return component("autogen_agentchat.messages.StructuredMessageFactory", "structured_message", config);
}

export function agentTool(agent, fields = {}) {
  return component("autogen_agentchat.tools.AgentTool", "tool", { agent, ...fields });
}

export function workbench(className, tools, fields = {}) {
  return component(`autogen_core.tools.${className}`, "workbench", { tools, ...fields });
}

/** The contents of each request that `agent` made in a result of `runTeam`. */
export function sentBy(agent, { modelCalls }) {
  const calls = modelCalls.filter((call) => call.agent === agent);
  return calls.map(({ request }) => request.messages.map(({ content }) => content));
}
