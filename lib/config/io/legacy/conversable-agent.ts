// Agents as AutoGen Studio described them for AutoGen 0.2: `{type, config, skills, models}`.
import { isObject, type JsonObject, textOf } from "@/lib/base/json";
import type { Component } from "../../component";
import type { Note } from "../note";
import { modelOfAgent } from "./llm-config";
import { AGENTS, agentName, envelope, objectOf, objectsIn } from "./parts";
import { functionTools } from "./python-function";

export const CODE_RUNNER = `${AGENTS}CodeExecutorAgent`;

export function isConversableAgent({ type, config }: JsonObject): boolean {
  return isObject(config) && (["assistant", "userproxy", "groupchat"].includes(String(type)) || "llm_config" in config);
}

export function isSkill(object: JsonObject): boolean {
  return Boolean(textOf(object.title) ?? textOf(object.name)) && /^(async )?def /m.test(textOf(object.content) ?? "");
}

export function convertSkill(skill: JsonObject, note: Note): Component[] {
  const name = textOf(skill.name) ?? textOf(skill.title) ?? "skill";
  const secrets = objectsIn(skill.secrets).flatMap(({ secret }) => textOf(secret) ?? []);
  if (Object.keys(skill.secrets ?? {}).length) {
    note(`The secrets of the skill “${name}” were left out; set ${secrets.join(", ") || "them"} where its code runs.`);
  }
  if (Array.isArray(skill.libraries) && skill.libraries.length) {
    note(`The skill “${name}” needs these Python packages: ${skill.libraries.join(", ")}.`);
  }
  return functionTools({ name, description: textOf(skill.description), code: textOf(skill.content) ?? "" }, note);
}

/** Studio gave a user proxy with a null setting a local executor; `false` and "none" switch it off. */
function executorOf({ type, config }: JsonObject): Component | undefined {
  const setting = objectOf(config).code_execution_config ?? type === "userproxy";
  if (!setting || setting === "none") return undefined;
  const { use_docker, timeout } = objectOf(setting);
  const className =
    setting === "docker" || use_docker ? "docker.DockerCommandLineCodeExecutor" : "local.LocalCommandLineCodeExecutor";
  return envelope(`autogen_ext.code_executors.${className}`, "code_executor", { timeout });
}

function convertAssistant(agent: JsonObject, identity: JsonObject, note: Note): Component {
  const skills = objectsIn(agent.skills).flatMap((skill) => convertSkill(skill, note));
  const tools = [...new Map(skills.map((tool) => [tool.config.name, tool])).values()];
  if (tools.length) {
    note("Skills became function tools, which the model calls directly; each argument needs a type annotation.");
  }
  const texts = [objectOf(agent.config).system_message, agent.task_instruction].flatMap((text) => textOf(text) ?? []);
  return envelope(`${AGENTS}AssistantAgent`, "agent", {
    ...identity,
    model_client: modelOfAgent(agent, note),
    system_message: texts.join("\n\n") || undefined,
    ...(tools.length ? { tools, reflect_on_tool_use: true } : {}),
  });
}

/**
 * A 0.2 agent could ask a person, run code and call a model; each of those is now a kind of its own. Undefined for a
 * user proxy that did none of them.
 */
export function convertAgent(agent: JsonObject, note: Note): Component | undefined {
  const config = objectOf(agent.config);
  const name = agentName(textOf(config.name) ?? textOf(agent.name) ?? "agent", note);
  const identity = { name, description: textOf(config.description) ?? textOf(agent.description) };
  const executor = executorOf(agent);
  const isProxy = agent.type === "userproxy";
  const asksPerson = config.human_input_mode === "ALWAYS" || (config.human_input_mode === "TERMINATE" && !executor);
  if (!isProxy || (!asksPerson && !executor && modelOfAgent(agent, () => {}))) {
    if (executor) note(`${name} no longer runs code itself; add a code runner to the team for that.`);
    if (asksPerson) note(`${name} no longer asks a person; add a person to the team for that.`);
    return convertAssistant(agent, identity, note);
  }
  if (objectsIn(agent.skills).length) note(`The skills of ${name} were left out: only an assistant calls tools.`);
  if (asksPerson) {
    note(`The user proxy ${name} became a person who is asked on each turn${executor ? ", and runs no code" : ""}.`);
    return envelope(`${AGENTS}UserProxyAgent`, "agent", identity);
  }
  if (executor) {
    note(`The user proxy ${name} ran code without asking anyone, so it became a code runner.`);
    return envelope(CODE_RUNNER, "agent", { ...identity, code_executor: executor });
  }
  note(`The user proxy ${name} only passed the task on and gave a fixed reply, so it was left out.`);
  return undefined;
}
