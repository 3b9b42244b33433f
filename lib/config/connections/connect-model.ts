import { setAt, textOf } from "@/lib/base/json";
import { type Component, extensionOf, withExtension } from "../component";
import { assistantAgent } from "../kinds/agents/agents";
import { replayModel } from "../kinds/models";
import { isKind, typeOf } from "../registry";
import { allComponents, mapComponents } from "../walk";

export type { Connection } from "./connection";

/** The task that a template's script answers, for as long as the team has a scripted model. */
export function scriptedTaskOf(root: Component): string | undefined {
  return isScripted(root) ? textOf(extensionOf(root).scripted_task) : undefined;
}

/** The same task, if the script can answer no other. One with reply rules can be sent anything, and says what it does not know. */
export function onlyTaskOf(root: Component): string | undefined {
  const hasRules = allComponents(root).some(({ component }) => extensionOf(component).reply_rules);
  return hasRules ? undefined : scriptedTaskOf(root);
}

export function isScripted(root: Component): boolean {
  return allComponents(root).some(({ component }) => isKind(component, replayModel));
}

/** Puts `model` in place of the scripted models, or of all of them if none is scripted, and where one is missing. */
export function withModel(root: Component, model: Component): Component {
  const onlyScripted = isScripted(root);
  const replaced = mapComponents(root, (component) => {
    if (onlyScripted ? isKind(component, replayModel) : typeOf(component) === "model") return model;
    const needsOne = isKind(component, assistantAgent) && !component.config.model_client;
    return needsOne ? setAt(component, ["config", "model_client"], model) : component;
  });
  return withExtension(replaced, { scripted_task: undefined });
}
