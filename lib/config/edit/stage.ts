// A stage is what the canvas shows at one time: a team, or an agent that works alone or as a tool.

import type { Path } from "@/lib/base/json";
import type { Component } from "../component";
import { typeOf } from "../registry";
import { childrenOf, componentAt, type Placed } from "../walk";
import { parentPath } from "./edits";
import { unwrapped } from "./links/members";

export function isStage(root: Component, path: Path): boolean {
  const component = componentAt(root, path);
  return component !== undefined && (!path.length || typeOf(component) === "team" || path.at(-1) === "agent");
}

/** The stage at `path`, or else the nearest around it. */
export function nearestStage(root: Component, path: Path): Path {
  return !path.length || isStage(root, path) ? path : nearestStage(root, parentPath(path));
}

/** The stages from the root down to this one. */
export function stagesDownTo(root: Component, path: Path): Path[] {
  return path.length ? [...stagesDownTo(root, nearestStage(root, parentPath(path))), path] : [path];
}

/** The stage that a card or a chip opens: a nested team itself, or the team or agent that it holds. */
export function stageInside(placed: Placed): Placed | undefined {
  const { component, path } = unwrapped(placed);
  if (typeOf(component) === "team") return { component, path };
  return childrenOf(component, path).find(
    (child) => typeOf(child.component) === "team" || child.path.at(-1) === "agent",
  );
}
