// A saved state goes by its participants' names, so one that was renamed would not find its own.
import { isObject, type Json, type JsonObject } from "@/lib/base/json";
import { withRenamedSpeakers } from "@/lib/engine/template-state";
import type { Snapshot } from "../journal/snapshot";

/** Pairs of a participant's former name and its present one. */
export type Renames = [from: string, to: string][];

type Rename = (name: string) => string;

function mapEntries(object: JsonObject, change: (key: string, value: Json) => [string, Json]): JsonObject {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => change(key, value ?? null)));
}

/** For a manager's fields, in which a key or a whole text that is a name means that participant. */
function inField(value: Json, rename: Rename): Json {
  if (typeof value === "string") return rename(value);
  if (Array.isArray(value)) return value.map((item) => inField(item, rename));
  return isObject(value) ? mapEntries(value, (key, inner) => [rename(key), inField(inner, rename)]) : value;
}

function inMessage(message: Json, rename: Rename): Json {
  if (!isObject(message)) return message;
  return mapEntries(message, (key, value) => [
    key,
    key === "source" || key === "target" ? inField(value, rename) : value,
  ]);
}

/** `entry` is a member's or the manager's. */
function inEntry(entry: Json, rename: Rename, renames: Renames): Json {
  if (!isObject(entry)) return entry;
  return mapEntries(entry, (key, value) => {
    if (key === "agent_state") return [key, isObject(value) ? renamedState(value, renames) : value];
    const isMessages = (key === "message_thread" || key === "message_buffer") && Array.isArray(value);
    if (isMessages) return [key, value.map((message) => inMessage(message, rename))];
    return [key, key === "type" ? value : inField(value, rename)];
  });
}

/** A rename counts only in a team whose state has the former name and not the present one, so it is safe to repeat. */
export function renamedState(state: JsonObject, renames: Renames): JsonObject {
  const { agent_states: entries, inner_team_state: inner } = state;
  if (isObject(inner)) return { ...state, inner_team_state: renamedState(inner, renames) };
  if (!isObject(entries) || !renames.length) return state;
  const own = new Map(renames.filter(([from, to]) => Object.hasOwn(entries, from) && !Object.hasOwn(entries, to)));
  const rename: Rename = (name) => own.get(name) ?? name;
  return {
    ...withRenamedSpeakers(state, renames),
    agent_states: mapEntries(entries, (name, entry) => [rename(name), inEntry(entry, rename, renames)]),
  };
}

/** A model lane is named by the participants that lead to it. */
export function renamedSnapshot(snapshot: Snapshot, renames: Renames): Snapshot {
  const names = new Map(renames);
  const renamed = Object.entries(snapshot.positions).map(([lane, position]) => [
    lane.replace(/[^/]+/g, (name) => names.get(name) ?? name),
    position,
  ]);
  return { ...snapshot, state: renamedState(snapshot.state, renames), positions: Object.fromEntries(renamed) };
}
