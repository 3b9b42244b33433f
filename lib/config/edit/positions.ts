// Where cards lie on the canvas. A member keeps its own place, and its team keeps those of the cards that are no members.

import { getAt, isObject, type Json, setAt } from "@/lib/base/json";
import { type Component, extensionOf, withExtension } from "../component";
import { membersOf } from "./links/members";

export type Point = { x: number; y: number };

function pointIn(value: Json | undefined): Point | undefined {
  const [x, y] = ["x", "y"].map((axis) => getAt(value, [axis]));
  return typeof x === "number" && typeof y === "number" ? { x, y } : undefined;
}

function rounded({ x, y }: Point): Point {
  return { x: Math.round(x), y: Math.round(y) };
}

export function positionOf(member: Component): Point | undefined {
  return pointIn(extensionOf(member).position);
}

/** With `undefined`, the automatic layout places the card again. */
export function withPosition(member: Component, point: Point | undefined): Component {
  return withExtension(member, { position: point && rounded(point) });
}

export function guestPositionOf(team: Component, name: string): Point | undefined {
  return pointIn(getAt(extensionOf(team), ["places", name]));
}

export function withGuestPosition(team: Component, name: string, point: Point): Component {
  const { places } = extensionOf(team);
  return withExtension(team, { places: { ...(isObject(places) ? places : {}), [name]: rounded(point) } });
}

/** Lets the automatic layout place every card of a team again. */
export function tidied(team: Component): Component {
  return membersOf(team).reduce(
    (result, { component, path }) => setAt(result, path, withPosition(component, undefined)),
    withExtension(team, { places: undefined }),
  );
}
