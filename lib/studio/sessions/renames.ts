// A participant has no id but its name, so a rename is told from a replacement by comparing two versions of the team.
import type { RunInput } from "@/db/runs/runs";
import { formatPath, getAt, sameJson } from "@/lib/base/json";
import { type Component, participantName } from "@/lib/config/component";
import { listAt } from "@/lib/config/edit/links/link-rules";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import type { Renames } from "@/lib/runs/fork/renamed-state";

interface Participant {
  name: string;
  place: string;
  component: Component;
  /** The places of those that hand off to it. */
  callers: string[];
}

function participantsOf(team: Component): Participant[] {
  const found = allComponents(team)
    .filter(({ path, component }) => path.length && ["agent", "team"].includes(typeOf(component) ?? ""))
    .map(({ component, path }) => ({ name: participantName(component), place: formatPath(path), component }));
  const callers = new Map<unknown, string[]>();
  for (const { component, place } of found) {
    for (const handoff of listAt(component.config, ["handoffs"])) {
      const target = typeof handoff === "string" ? handoff : getAt(handoff, ["target"]);
      callers.set(target, [...(callers.get(target) ?? []), place]);
    }
  }
  return found.map((participant) => ({ ...participant, callers: callers.get(participant.name) ?? [] }));
}

function sharesField(one: Participant, other: Participant, field: string): boolean {
  return sameJson(one.component.config[field], other.component.config[field]);
}

/** It stands where the other stood, and has its instructions or is handed the same work. */
function isInPlace(one: Participant, other: Participant): boolean {
  const hasSameCallers = one.callers.length > 0 && sameJson(one.callers, other.callers);
  return one.place === other.place && (sharesField(one, other, "system_message") || hasSameCallers);
}

function isMoved(one: Participant, other: Participant): boolean {
  return sharesField(one, other, "system_message") && sharesField(one, other, "description");
}

function renamesBetween(before: Participant[], after: Participant[]): Renames {
  const lacking = (participants: Participant[], others: Participant[]): Set<Participant> => {
    const names = new Set(others.map(({ name }) => name));
    return new Set(participants.filter(({ name }) => !names.has(name)));
  };
  const [gone, added] = [lacking(before, after), lacking(after, before)];
  const renames: Renames = [];
  for (const isSame of [isInPlace, isMoved]) {
    for (const old of gone) {
      const match = [...added].find((one) => one.component.provider === old.component.provider && isSame(old, one));
      if (!match) continue;
      renames.push([old.name, match.name]);
      gone.delete(old);
      added.delete(match);
    }
  }
  return renames;
}

/**
 * The renames that lead to `team`, which has its defaults written out. Those that the last run knew of are kept, because
 * it may have ended without saving a state.
 */
export function renamesSince(last: Pick<RunInput, "team" | "renames">, team: Component): Renames {
  const after = participantsOf(team);
  const latest = new Map(renamesBetween(participantsOf(last.team), after));
  const earlier: Renames = (last.renames ?? []).map(([from, to]) => [from, latest.get(to) ?? to]);
  const names = new Set(after.map(({ name }) => name));
  return [...earlier, ...latest].filter(([from, to]) => !names.has(from) && names.has(to));
}
