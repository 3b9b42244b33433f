import type { Component } from "../component";
import { isScripted } from "../connections/connect-model";
import { typeOf } from "../registry";
import { allComponents } from "../walk";

/** The model that judges if none is chosen: the teams' first that is not scripted. */
export function ownJudge(...teams: Component[]): Component | undefined {
  const parts = teams.flatMap((team) => allComponents(team)).map(({ component }) => component);
  return parts.find((part) => typeOf(part) === "model" && !isScripted(part));
}
