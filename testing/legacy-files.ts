// Files in the formats that came before AutoGen's component envelopes.

export const flatModel = { component_type: "model", model_type: "OpenAIChatCompletionClient", model: "gpt-4o" };

export function flatAgent(name, fields = {}) {
  return { component_type: "agent", agent_type: "AssistantAgent", name, model_client: flatModel, ...fields };
}

export function flatTeam(fields = {}) {
  const tide = {
    tool_type: "PythonFunction",
    name: "tide",
    description: "Gives the next high tide.",
    content: 'async def tide(port: str) -> str:\n    return "noon"',
  };
  return {
    version: "1.0.0",
    component_type: "team",
    team_type: "RoundRobinGroupChat",
    name: "harbour",
    participants: [
      flatAgent("tide reader", { tools: [tide] }),
      { agent_type: "UserProxyAgent", name: "skipper", tools: [], model_client: null },
    ],
    termination_condition: {
      termination_type: "CombinationTermination",
      operator: "or",
      conditions: [
        { termination_type: "MaxMessageTermination", max_messages: 4 },
        { termination_type: "TextMentionTermination", text: "DONE" },
      ],
    },
    model_client: null,
    ...fields,
  };
}

export const skill = {
  title: "knots",
  file_name: "knots.py",
  description: "Converts a speed to knots.",
  content:
    "def _factor() -> float:\n    return 0.54\n\n\ndef knots(kmh: float) -> float:\n    return kmh * _factor()\n",
};

export function oldAssistant(name, entry = {}, fields = {}) {
  const llm_config = { config_list: [{ model: "gpt-4o", ...entry }], temperature: 0.2, timeout: null };
  return { type: "assistant", config: { name, system_message: `Act as ${name}.`, llm_config }, ...fields };
}

export function oldProxy(config = {}) {
  const defaults = { human_input_mode: "NEVER", max_consecutive_auto_reply: 3, llm_config: false };
  return { type: "userproxy", config: { name: "proxy", ...defaults, code_execution_config: false, ...config } };
}

/** The earlier layout. */
export function pairWorkflow(sender, receiver) {
  return { name: "Crossing", description: "Plans a crossing.", type: "twoagents", sender, receiver };
}

/** The later layout. */
export function linkedWorkflow(sender, receiver) {
  const agents = [
    { agent: sender, link: { agent_type: "sender", sequence_id: 0 } },
    { agent: receiver, link: { agent_type: "receiver", sequence_id: 0 } },
  ];
  return { name: "Crossing", type: "autonomous", agents };
}

export function oldGroupChat(agents, settings = {}) {
  return { ...oldAssistant("manager"), type: "groupchat", groupchat_config: { agents, max_round: 6, ...settings } };
}

export function sequentialWorkflow(...agents) {
  const links = agents.map((agent, sequence_id) => ({ agent, link: { agent_type: "sequential", sequence_id } }));
  return { name: "Relay", type: "sequential", agents: links.toReversed() };
}
