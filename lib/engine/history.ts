// Gives a team a conversation that took place elsewhere. It goes into the state and not into the task, because
// stop conditions count and search a task's messages.
import { getAt, isObject, type Json, type JsonObject, setAt } from "@/lib/base/json";
import { type ChatMessage, type LlmMessage, type Task, textMessage } from "@/lib/protocol/messages";
import { modelText, toUserMessage } from "./message-text";

export interface HistoryEntry {
  message: ChatMessage;
  /** `team`: every agent remembers it as its own reply. Without this, only its source does. */
  voice?: "team" | "system";
}

const CONTEXTS = [
  ["llm_context", "messages"],
  ["teamwright", "llm_context", "messages"],
];

function toModelMessageFor(agent: string, { message, voice }: HistoryEntry): LlmMessage {
  if (voice === "system") return { content: modelText(message), type: "SystemMessage" };
  if (voice !== "team" && message.source !== agent) return toUserMessage(message);
  return { content: modelText(message), thought: null, source: agent, type: "AssistantMessage" };
}

function entryWithHistory(entry: Json | undefined, name: string, history: HistoryEntry[]): Json | undefined {
  if (!isObject(entry)) return entry;
  const messages = history.map(({ message }) => message);
  // What it has yet to hear comes first.
  if (Array.isArray(entry.message_buffer) && entry.message_buffer.length)
    return { ...entry, message_buffer: [...entry.message_buffer, ...messages] };
  if (isObject(entry.agent_state)) return { ...entry, agent_state: stateWithHistory(entry.agent_state, name, history) };
  return {
    ...entry,
    message_thread: [...(Array.isArray(entry.message_thread) ? entry.message_thread : []), ...messages],
  };
}

/** `state` is what the participant called `name` saves. The history follows whatever it has heard. */
export function stateWithHistory(state: JsonObject, name: string, history: HistoryEntry[]): JsonObject {
  if (isObject(state.agent_states)) {
    const entries = Object.entries(state.agent_states);
    return {
      ...state,
      agent_states: Object.fromEntries(entries.map(([key, entry]) => [key, entryWithHistory(entry, key, history)])),
    };
  }
  const wrapped = getAt(state, ["teamwright", "wrapped"]);
  if (isObject(wrapped)) return setAt(state, ["teamwright", "wrapped"], stateWithHistory(wrapped, name, history));
  const context = CONTEXTS.find((path) => Array.isArray(getAt(state, path)));
  if (!context) return state;
  const initial = getAt(state, context) as Json[];
  return setAt(state, context, [...initial, ...history.map((said) => toModelMessageFor(name, said))]);
}

/** For Magentic-One, which clears its agents as each task begins. */
export function withHistoryInFront(task: Task | undefined, history: HistoryEntry[]): Task {
  const lines = history.map(({ message }) => `${message.source}: ${modelText(message)}`);
  const messages = [task ?? []].flat().map((part) => (typeof part === "string" ? textMessage("user", part) : part));
  return [textMessage("user", `The conversation so far:\n${lines.join("\n")}\n\nThe new request:`), ...messages];
}
