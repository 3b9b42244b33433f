// Workflows of AutoGen Studio for AutoGen 0.2. The earlier layout has `sender` and `receiver` keys; the later one has
// a list of `{agent, link}`.
import { isObject, type Json, type JsonObject, textOf } from "@/lib/base/json";
import { type Component, participantName } from "../../component";
import type { Note } from "../note";
import { CODE_RUNNER, convertAgent, convertSkill, isConversableAgent, isSkill } from "./conversable-agent";
import { convertModelEntry, isModelEntry, modelOfAgent } from "./llm-config";
import { AGENTS, ANY_CONDITION, agentName, CONDITIONS, envelope, objectOf, objectsIn, TEAMS } from "./parts";

const ROUND_ROBIN = `${TEAMS}RoundRobinGroupChat`;
const STOP_WORD = "TERMINATE";

function isGroupChat(agent: JsonObject): boolean {
  return agent.type === "groupchat" || isObject(agent.groupchat_config);
}

function countOf(value: Json | undefined): number | undefined {
  return Number.isInteger(Number(value)) && Number(value) > 0 ? Number(value) : undefined;
}

function mention(text: string): Component {
  return envelope(`${CONDITIONS}TextMentionTermination`, "termination", { text });
}

/** 0.2 let agents share a name; a team does not. */
function convertMembers(agents: JsonObject[], note: Note): Component[] {
  const taken = new Set<string>();
  return agents.flatMap((agent) => {
    const member = isGroupChat(agent) ? convertGroupChat(agent, note) : convertAgent(agent, note);
    if (!member) return [];
    const written = participantName(member);
    let name = written;
    for (let count = 2; taken.has(name); count++) name = `${written}_${count}`;
    taken.add(name);
    if (name !== written) note(`A second agent named ${written} was renamed ${name}.`);
    return { ...member, config: { ...member.config, name } };
  });
}

function convertGroupChat(manager: JsonObject, note: Note): Component {
  const settings = { ...objectOf(manager.config), ...objectOf(manager.groupchat_config) };
  const participants = convertMembers([...objectsIn(settings.agents), ...objectsIn(manager.agents)], note);
  const config = {
    name: agentName(textOf(settings.name) ?? "group_chat", note),
    participants,
    termination_condition: mention(STOP_WORD),
    max_turns: Math.max((countOf(settings.max_round) ?? 10) - 1, 1), // The task was the first round.
  };
  const method = textOf(settings.speaker_selection_method)?.toLowerCase() ?? "auto";
  if (method !== "auto" || participants.length < 2) {
    if (!["auto", "round_robin"].includes(method)) note(`No team picks speakers by “${method}”, so agents take turns.`);
    return envelope(ROUND_ROBIN, "team", config);
  }
  note("The group chat manager became the model that picks each speaker; its system message was left out.");
  const own = modelOfAgent(manager, note);
  const model_client = own ?? participants.find((member) => member.config.model_client)?.config.model_client;
  if (model_client && !own) note("The group chat manager had no model, so it was given its first agent's.");
  const allow_repeated_speaker = settings.allow_repeat_speaker !== false;
  return envelope(`${TEAMS}SelectorGroupChat`, "team", { ...config, model_client, allow_repeated_speaker });
}

/** The task was the sender's first message, so the receiver speaks first. */
function convertPair(sender: JsonObject | undefined, receiver: JsonObject, note: Note): Component {
  const agents = sender ? [receiver, sender] : [receiver];
  const participants = convertMembers(agents, note);
  const limits = agents.flatMap(({ config }) => countOf(objectOf(config).max_consecutive_auto_reply) ?? []);
  const hasPerson = participants.some(({ provider }) => provider === `${AGENTS}UserProxyAgent`);
  const limit = limits.length && !hasPerson ? 2 * Math.min(...limits) : undefined;
  if (limit && participants.length > 1) note(`max_consecutive_auto_reply became a limit of ${limit} turns.`);
  // With no code to run, the proxy gave its fixed reply, which ended the chat. A code runner says this instead.
  const endsWithoutCode =
    participants[1]?.provider === CODE_RUNNER &&
    textOf(objectOf(sender?.config).default_auto_reply)?.includes(STOP_WORD);
  const termination_condition = endsWithoutCode
    ? envelope(ANY_CONDITION, "termination", { conditions: [mention(STOP_WORD), mention("No code blocks found")] })
    : mention(STOP_WORD);
  const max_turns = participants.length === 1 ? 1 : limit;
  return envelope(ROUND_ROBIN, "team", { participants, termination_condition, max_turns });
}

function convertSequence(links: JsonObject[], note: Note): Component {
  const place = ({ link }: JsonObject): number => Number(objectOf(link).sequence_id ?? 0);
  const agents = links.toSorted((left, right) => place(left) - place(right)).map(({ agent }) => objectOf(agent));
  const participants = convertMembers(agents, note);
  note("The sequence became one turn for each agent, who now sees the earlier messages and not a summary of them.");
  return envelope(ROUND_ROBIN, "team", { participants, max_turns: participants.length || undefined });
}

function convertTeam(workflow: JsonObject, note: Note): Component | undefined {
  const links = objectsIn(workflow.agents).filter(({ agent, link }) => isObject(agent) && isObject(link));
  const inRole = (role: string): JsonObject | undefined =>
    [workflow[role], links.findLast(({ link }) => objectOf(link).agent_type === role)?.agent]
      .filter(isObject)
      .find(isConversableAgent);
  const [sender, receiver] = [inRole("sender"), inRole("receiver")];
  if (links.length && (workflow.type === "sequential" || !receiver)) return convertSequence(links, note);
  if (!receiver) return undefined;
  if (!isGroupChat(receiver)) return convertPair(sender, receiver, note);
  if (sender) note("The sender only gave the group chat its task, so it was left out.");
  return convertGroupChat(receiver, note);
}

function convertPart(object: JsonObject, note: Note): Component | undefined {
  if (isConversableAgent(object)) {
    if (isGroupChat(object)) return convertGroupChat(object, note);
    // On its own, a proxy that did nothing can only stand for the user.
    const config = { ...objectOf(object.config), human_input_mode: "ALWAYS" };
    return convertAgent(convertAgent(object, () => {}) ? object : { ...object, config }, note);
  }
  if (isSkill(object)) return convertSkill(object, note)[0];
  return isModelEntry(object) ? convertModelEntry(object, note) : undefined;
}

/** A 0.2 workflow, or an agent, skill or model from one. Undefined if the object is none of them. */
export function convertWorkflow(object: JsonObject, note: Note): Component | undefined {
  const notes: string[] = [];
  const team = convertTeam(object, (text) => notes.push(text));
  const part = team ?? convertPart(object, (text) => notes.push(text));
  if (!part) return undefined;
  note(`An AutoGen 0.2 ${team ? "workflow" : part.component_type} was converted to components.`);
  for (const text of notes) note(text);
  if (!team) return part;
  if (object.summary_method === "llm")
    note("summary_method “llm” was left out; the result is the conversation itself.");
  if (Array.isArray(object.sample_tasks) && object.sample_tasks.length) note("The sample tasks were left out.");
  const texts = { label: textOf(object.name), description: textOf(object.description) };
  return envelope(team.provider, "team", team.config, texts);
}
