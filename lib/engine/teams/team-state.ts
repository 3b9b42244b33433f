// A team's state in AutoGen's shape: an entry for each member, and one for the manager that also holds the thread.
import { z } from "zod";
import { getAt, type Json, type JsonObject } from "@/lib/base/json";
import { jsonObjectSchema } from "@/lib/base/json/object-schema";
import { isChatMessage, messageSchema } from "@/lib/protocol/messages";
import { messageListOf } from "../context/message-list";
import { STATE_VERSION, type StateReader } from "../state";
import type { Conversation } from "./conversation";
import type { Manager } from "./manager";

interface StatefulTeam {
  name: string;
  conversation: Conversation;
  manager: Manager;
}

const teamStateSchema = z.object({ agent_states: jsonObjectSchema.default({}) });
const threadStateSchema = z.object({
  message_thread: messageListOf(messageSchema),
  current_turn: z.int().min(0).default(0),
});

/** Before AutoGen 0.4.9 each key ended in the team's id, and every kind of manager had one name. */
const TEAM_ID = /\/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const OLD_MANAGER_NAME = "group_chat_manager";

function entriesOf(states: JsonObject, manager: Manager): Map<string, Json | undefined> {
  const entries = new Map(Object.entries(states).map(([key, state]) => [key.replace(TEAM_ID, ""), state]));
  const old = entries.get(OLD_MANAGER_NAME);
  if (old && !entries.has(manager.name) && getAt(old, ["type"]) === manager.saveState().type) {
    entries.set(manager.name, old);
  }
  return entries;
}

export function saveTeamState({ conversation, manager }: StatefulTeam, turns: number): JsonObject {
  const members = conversation.members.map((member) => [member.name, member.saveState()]);
  const own = { ...manager.saveState(), message_thread: [...conversation.thread], current_turn: turns };
  return {
    type: "TeamState",
    version: STATE_VERSION,
    agent_states: Object.fromEntries([...members, [manager.name, own]]),
  };
}

/** Returns the turns that the saved run had taken. */
export function loadTeamState(team: StatefulTeam, state: unknown, reader: StateReader): number {
  const { conversation, manager } = team;
  const entries = entriesOf(reader.parse(teamStateSchema, state, team.name).agent_states, manager);
  const entryOf = (name: string): Json => {
    const entry = entries.get(name);
    if (entry === undefined) throw reader.invalidState(`Agent state for ${name} not found in the saved state.`);
    return entry;
  };
  const misfits = conversation.members.filter(
    (member) => !reader.part(member.name, () => member.loadState(entryOf(member.name), reader)),
  );
  let turns = 0;
  const fits = reader.part(manager.name, () => {
    const { message_thread, current_turn } = reader.parse(threadStateSchema, entryOf(manager.name), manager.name);
    manager.loadState(entryOf(manager.name), reader);
    conversation.thread = message_thread;
    turns = current_turn;
  });
  // The thread is kept when the team's kind, and so its manager, has changed.
  if (!fits) {
    const former = [...entries.values()].find((entry) => getAt(entry, ["message_thread"]));
    conversation.thread = threadStateSchema.safeParse(former).data?.message_thread ?? [];
  }
  // A participant that is new to the session hears the conversation so far.
  for (const member of misfits) {
    if (entries.has(member.name)) member.reset();
    member.hear(conversation.thread.filter(isChatMessage));
  }
  return turns;
}
