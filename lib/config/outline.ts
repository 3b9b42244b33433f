// What lists of teams show and search, which stays small whatever the team holds.
import { type JsonObject, textOf } from "@/lib/base/json";
import type { Component } from "./component";
import { inputsSchemaOf } from "./inputs";
import { linksIn } from "./library-link";
import { typeOf } from "./registry";
import { childrenOf } from "./walk";

const MOST_PARTS = 500;
const LONGEST_NAME = 200;
const LONGEST_DESCRIPTION = 4000;

export interface Outline {
  /** The team with only its agents, its inner teams and what holds them, each by its kind and name. */
  component: Component;
  description: string | undefined;
  /** The ids of the Library's models whose edits reach it. */
  follows: string[];
  declaresInputs?: true;
}

export function outlineOf(root: Component): Outline {
  const cut = (text: string | undefined, length = LONGEST_NAME) => text?.slice(0, length).toWellFormed();
  let parts = 0;

  function outlinePart(component: Component): Component | undefined {
    const type = typeOf(component);
    // A kind that only a plugin defines may be an agent.
    const isShown = component === root || !type || type === "agent" || type === "team";
    if (isShown && ++parts > MOST_PARTS) return undefined;
    const slots = new Map<string, Component[]>();
    for (const child of childrenOf(component)) {
      const [part, slot] = [outlinePart(child.component), String(child.path[1]).slice(0, LONGEST_NAME)];
      if (part) slots.set(slot, [...(slots.get(slot) ?? []), part]);
    }
    if (!isShown && !slots.size) return undefined;
    const config: JsonObject = { ...Object.fromEntries(slots), name: cut(textOf(component.config.name)) };
    return { provider: component.provider.slice(-LONGEST_NAME), component_type: cut(type), config };
  }

  return {
    component: outlinePart(root) as Component,
    description: cut(textOf(root.description) ?? textOf(root.config.description), LONGEST_DESCRIPTION),
    ...(inputsSchemaOf(root) && { declaresInputs: true }),
    follows: [...new Set(linksIn(root).flatMap(({ id, isEdited }) => (isEdited ? [] : id.slice(0, LONGEST_NAME))))],
  };
}
