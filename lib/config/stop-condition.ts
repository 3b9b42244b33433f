import { type Component, componentsIn } from "./component";
import { type Path, setAt } from "./json";
import { anyCondition } from "./kinds/conditions";
import { createComponent } from "./registry";
import { componentAt } from "./walk";

/** A second stop condition joins the first under "any of". A new combination takes the present condition in. */
export function withStopCondition(
  root: Component,
  at: Path,
  condition: Component,
): { document: Component; path: Path } {
  const existing = componentAt(root, at);
  if (!existing) return { document: setAt(root, at, condition), path: at };
  if (Array.isArray(condition.config.conditions) && !condition.config.conditions.length) {
    return { document: setAt(root, at, setAt(condition, ["config", "conditions"], [existing])), path: at };
  }
  const isCombination = Array.isArray(existing.config.conditions);
  const combination = isCombination ? existing : createComponent(anyCondition, { conditions: [existing] });
  const path = [...at, "config", "conditions", componentsIn(combination.config.conditions).length];
  return { document: setAt(setAt(root, at, combination), path, condition), path };
}
