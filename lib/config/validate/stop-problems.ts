import { spendIfSpare } from "@/lib/base/step-limit";
import type { Component } from "../component";
import { awaitedIn, eventsIn, withoutAwaited } from "../edit/lost-stops";
import { typeOf } from "../registry";
import { allComponents } from "../walk";
import type { TeamWarning } from "./join-problems";

/** An inner team also hears those outside it, and an agent from outside AutoGen may hand off to anyone. */
export function stopProblems(team: Component, isOutermost: boolean): TeamWarning[] {
  const awaited = isOutermost ? awaitedIn(team).filter(({ event }) => event !== "call") : [];
  if (!awaited.length) return [];
  const isForeign = allComponents(team).some(
    ({ component }) => (typeOf(component) ?? "agent") === "agent" && !component.provider.startsWith("autogen_"),
  );
  const canHappen = eventsIn(team);
  return awaited
    .filter((one) => !canHappen(one) && !(isForeign && one.event === "handoff") && spendIfSpare(200 + awaited.length))
    .map((one) => ({
      path: one.path,
      message:
        one.event === "handoff"
          ? `Nobody hands off to “${one.name}”, so this never stops the team; add that handoff, or remove the condition.`
          : `No agent is named “${one.name}”, so its turn never stops the team; correct the name, or remove it.`,
      fix: { label: "Remove it", path: ["config"], value: withoutAwaited(team, one).config },
    }));
}
