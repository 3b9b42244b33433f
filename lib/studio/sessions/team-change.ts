import type { RunInput } from "@/db/runs/runs";
import { type JsonObject, omit, sameJson } from "@/lib/base/json";
import { type Component, participantName, withExtension } from "@/lib/config/component";
import { withoutPins } from "@/lib/config/kinds/models/model-info";
import { typeOf } from "@/lib/config/registry";
import { resolveDefaults } from "@/lib/config/resolve";
import { diagnose, isError } from "@/lib/config/validate/diagnostics";
import { allComponents, mapComponents } from "@/lib/config/walk";
import { Runner } from "@/lib/engine/runner";
import { renamedState } from "@/lib/runs/fork/renamed-state";
import type { Snapshot } from "@/lib/runs/journal/snapshot";
import { renamesSince } from "./renames";

export interface TeamChange {
  /** An edit that cannot change a run, such as a card moved on the canvas, does not count. */
  isEdited: boolean;
  /** The participants for which the saved state has nothing that fits. */
  afresh: string[];
}

export const UNCHANGED: TeamChange = { isEdited: false, afresh: [] };

/** What the session's last run pinned. */
type LastRun = Pick<RunInput, "team" | "renames">;

interface Versions {
  before: LastRun;
  after: Component;
  loadState(): Promise<Snapshot | undefined>;
}

function behaviourOf(team: Component): Component {
  const unplaced = { position: undefined, places: undefined };
  // A team that an earlier release pinned lacks the fields that have been added since.
  const resolved = diagnose(team).some(isError) ? team : resolveDefaults(team);
  return mapComponents(resolved, (part) => withExtension(omit(withoutPins(part), "label", "description"), unplaced));
}

/** Whether two resolved teams differ in nothing that a run could show. */
export function behaveAlike(one: Component, other: Component): boolean {
  return sameJson(behaviourOf(one), behaviourOf(other));
}

export async function teamChangeOf({ before, after, loadState }: Versions): Promise<TeamChange> {
  if (diagnose(after).some(isError)) return { isEdited: true, afresh: [] };
  const team = resolveDefaults(after);
  if (behaveAlike(before.team, team)) return UNCHANGED;
  const snapshot = await loadState();
  const state = snapshot && renamedState(snapshot.state, renamesSince(before, team));
  const dropped = new Set(state ? new Runner(team).carryOverState(state) : []);
  const names = allComponents(team)
    .filter(({ component }) => typeOf(component) === "agent" || typeOf(component) === "team")
    .map(({ component }) => participantName(component));
  return { isEdited: true, afresh: [...new Set(names)].filter((name) => dropped.has(name)) };
}

/** What the next run of an edited team would start from. A team that cannot run leaves the state as it is. */
export function stateFor(team: Component, state: JsonObject, before: LastRun | undefined): JsonObject {
  if (diagnose(team).some(isError)) return state;
  const runner = new Runner(team);
  runner.carryOverState(before ? renamedState(state, renamesSince(before, resolveDefaults(team))) : state);
  return runner.saveState();
}
