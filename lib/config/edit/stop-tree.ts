// Edits to a tree of stop conditions. None leaves an empty group, which Python would never meet or meet at once.

import { getAt, omit, type Path, setAt } from "@/lib/base/json";
import { type Component, componentsIn } from "../component";
import { allCondition, anyCondition } from "../kinds/teams/conditions";
import { createComponent, isKind } from "../registry";
import { componentAt } from "../walk";

export type Mode = "any" | "all";

/** The edited document, and where the added condition is in it. */
interface Placement {
  document: Component;
  path: Path;
}

/** Undefined for a condition that is no group. */
export function modeOf(condition: Component | undefined): Mode | undefined {
  if (!condition) return undefined;
  return isKind(condition, anyCondition) ? "any" : isKind(condition, allCondition) ? "all" : undefined;
}

function group(mode: Mode, conditions: Component[]): Component {
  return createComponent(mode === "any" ? anyCondition : allCondition, { conditions });
}

/** The path of the group that holds the condition at `path`, if one does. */
export function groupAround(path: Path): Path | undefined {
  return path.at(-2) === "conditions" ? path.slice(0, -3) : undefined;
}

function membersAt(root: Component, path: Path): Component[] {
  return componentsIn(getAt(root, [...path, "config", "conditions"]));
}

/** A group with one member is replaced by that member, and an empty group is removed. */
function withMembers(root: Component, path: Path, members: Component[]): Component {
  if (members.length > 1) return setAt(root, [...path, "config", "conditions"], members);
  return members[0] ? setAt(root, path, members[0]) : removeCondition(root, path);
}

export function removeCondition(root: Component, path: Path): Component {
  const around = groupAround(path);
  if (!around) return setAt(root, path, undefined);
  return withMembers(root, around, membersAt(setAt(root, path, undefined), around));
}

/** The label and description that Python wrote name the old class, so they go. */
export function setMode(root: Component, path: Path, mode: Mode): Component {
  const present = componentAt(root, path);
  if (!present || modeOf(present) === mode) return root;
  return setAt(root, path, { ...omit(present, "label", "description"), ...group(mode, membersAt(root, path)) });
}

/** Puts `added` beside the condition at `path`: in it if it is a group of that mode, else in a new group of the two. */
export function combine(root: Component, path: Path, mode: Mode, added: Component): Placement {
  const present = componentAt(root, path);
  if (!present) return { document: setAt(root, path, added), path };
  const holder = modeOf(present) === mode ? present : group(mode, [present]);
  const at = [...path, "config", "conditions", componentsIn(holder.config.conditions).length];
  return { document: setAt(setAt(root, path, holder), at, added), path: at };
}

/** For when the user names no mode: `added` joins the group that is there. A new, empty group takes in what is there. */
export function addCondition(root: Component, path: Path, added: Component): Placement {
  const present = componentAt(root, path);
  if (present && modeOf(added) && !membersAt(added, []).length) {
    return { document: setAt(root, path, setAt(added, ["config", "conditions"], [present])), path };
  }
  return combine(root, path, modeOf(present) ?? "any", added);
}

/** Moves a condition into the group before it, or makes a group of it and the condition before it. */
export function groupWithPrevious(root: Component, path: Path): Component {
  const [around, index] = [groupAround(path), Number(path.at(-1))];
  const previousPath = [...path.slice(0, -1), index - 1];
  const [moved, previous] = [componentAt(root, path), componentAt(root, previousPath)];
  if (!around || !moved || !previous) return root;
  const mode = modeOf(previous) ?? (modeOf(componentAt(root, around)) === "any" ? "all" : "any");
  return removeCondition(combine(root, previousPath, mode, moved).document, path);
}

/** Moves a condition out of its group, to just after it. */
export function moveOutOfGroup(root: Component, path: Path): Component {
  const around = groupAround(path);
  const outer = around && groupAround(around);
  const moved = componentAt(root, path);
  if (!outer || !moved) return root;
  const members = membersAt(root, outer).toSpliced(Number(around.at(-1)) + 1, 0, moved);
  return removeCondition(withMembers(root, outer, members), path);
}

/** Replaces an inner group with its members. */
export function ungroup(root: Component, path: Path): Component {
  const around = groupAround(path);
  if (!around) return root;
  return withMembers(root, around, membersAt(root, around).toSpliced(Number(path.at(-1)), 1, ...membersAt(root, path)));
}
