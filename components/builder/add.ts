// Adding to a team. An addition is planned before it is made, so that a drag can say what its drop would do.
import { toast } from "sonner";
import { type Path, sameJson } from "@/lib/base/json";
import { type Component, type ComponentType, componentsIn } from "@/lib/config/component";
import {
  type Added,
  addComponent,
  fillModels,
  isParticipant,
  parentPath,
  slotFor,
  teamAround,
  withInnerParts,
} from "@/lib/config/edit/edits";
import type { Refusal } from "@/lib/config/edit/links/link-rules";
import { copiedMemberOf, membersOf, unwrapped } from "@/lib/config/edit/links/members";
import { changeTeamKind, hasRules, movePart } from "@/lib/config/edit/rearrange";
import type { Kind } from "@/lib/config/kind";
import { roundRobinTeam } from "@/lib/config/kinds/teams/teams";
import { shortNameOf } from "@/lib/config/part-name";
import { allKinds, findKind, isKind, typeOf } from "@/lib/config/registry";
import { componentAt } from "@/lib/config/walk";
import { canvasTitle } from "../parts/appearance";
import { type BuilderState, type BuilderStore, canvasTeamOf, type Dragged, type Finish } from "./store";

/** `outcome` says in a few words what the edit does, and `loss` what it drops. */
export type Plan = (Added & { outcome: string; loss?: string }) | Refusal;

/** The kinds that can be added, for a slot's menu. */
export function addableKinds(types: ComponentType[]): Kind[] {
  return allKinds().filter((kind) => kind.starter && types.includes(kind.type));
}

/** Whether a component has a slot for this part. */
export function takes(owner: Component, part: Component): boolean {
  const type = typeOf(part) ?? "tool";
  const placed = { component: owner, path: [] };
  return [placed, unwrapped(placed), copiedMemberOf(placed)].some(
    (holder) => holder && slotFor(holder.component, type),
  );
}

export function belongsToTeam(part: Component): boolean {
  return isParticipant(part) || typeOf(part) === "termination";
}

/** Where a part goes without a drag: the selection or what holds it, else the only member that takes it. */
export function impliedOwner(state: BuilderState, part: Component): Path {
  const { document, selection, openTeam } = state;
  if (belongsToTeam(part)) return openTeam;
  for (let path = selection ?? []; path.length > openTeam.length; path = parentPath(path)) {
    const component = componentAt(document, path);
    if (component && takes(component, part)) return path;
  }
  const [only, ...others] = membersOf(canvasTeamOf(state), openTeam).filter(({ component }) => takes(component, part));
  return only && !others.length && !takes(canvasTeamOf(state), part) ? only.path : openTeam;
}

/** The kind of a team that is fresh from the palette. */
export function kindOfEmptyTeam(part: Component): Kind | undefined {
  return typeOf(part) === "team" && !componentsIn(part.config.participants).length
    ? findKind(part.provider)
    : undefined;
}

export function planKindChange({ document, openTeam, defaultModel }: BuilderState, kind: Kind): Plan {
  const changed = changeTeamKind(document, openTeam, kind, defaultModel);
  const team = canvasTeamOf({ document, openTeam });
  const loss = "Changing the kind removed the team’s rules and failing ends. Undo brings them back.";
  const outcome = `Change this team to “${kind.label}”`;
  return { document: changed, path: openTeam, outcome, ...(!isKind(team, kind) && hasRules(team) && { loss }) };
}

/** A kind of team that is added to a blank one is meant to take its place. */
export function planAdd(state: BuilderState, part: Component, owner: Path): Plan {
  const { document, openTeam, defaultModel } = state;
  const kind = kindOfEmptyTeam(part);
  const isBlank = sameJson(owner, openTeam) && kindOfEmptyTeam(canvasTeamOf(state)) === roundRobinTeam;
  if (kind && isBlank && !isKind(part, roundRobinTeam)) return planKindChange(state, kind);
  const added = addComponent(document, owner, fillModels(withInnerParts(part, document), defaultModel));
  if ("refusal" in added) return added;
  const replaced = typeOf(part) === "agent" && added.path.at(-1) === "member" && componentAt(document, added.path);
  return {
    ...added,
    outcome: replaced ? `Replace ${shortNameOf(replaced)}` : `Add to ${canvasTitle(document, owner)}`,
  };
}

export function planDrop(state: BuilderState, { part, from }: Dragged, owner: Path, isCopy: boolean): Plan {
  if (!from) return planAdd(state, part, owner);
  const { document } = state;
  const placed = isCopy ? addComponent(document, owner, part) : movePart(document, from, owner);
  if ("refusal" in placed) return placed;
  const name = canvasTitle(document, owner);
  if (isCopy) return { ...placed, outcome: `Copy to ${name}` };
  const displaced = typeOf(part) === "model" && componentAt(document, placed.path);
  return {
    ...placed,
    outcome: `${displaced ? `Swap with ${shortNameOf(displaced)}` : `Move to ${name}`} · Alt copies`,
  };
}

/** Makes the edit and selects what it added, or says why it cannot be made. */
export function applyPlan(store: BuilderStore, plan: Plan, finish: Finish = (document) => document): void {
  if ("refusal" in plan) return void toast(plan.refusal);
  store.getState().edit(() => finish(plan.document, plan.path), { select: plan.path });
  if (plan.loss) toast(plan.loss);
}

/** An agent that is added with no place named goes beside a lone agent, and never replaces one that it holds. */
export function withRoomFor(state: BuilderState, parts: Component[]): BuilderState {
  const isLone = !state.openTeam.length && typeOf(state.document) === "agent";
  const needsTeam = isLone && parts.some((part) => typeOf(part) === "agent");
  return needsTeam ? { ...state, document: teamAround(state.document) } : state;
}

export function addPart(store: BuilderStore, part: Component, owner?: Path): void {
  const state = owner ? store.getState() : withRoomFor(store.getState(), [part]);
  applyPlan(store, planAdd(state, part, owner ?? impliedOwner(state, part)));
}
