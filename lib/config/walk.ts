import { getAt, type Json, type Path, setAt } from "@/lib/base/json";
import { type Component, type ComponentType, isComponent } from "./component";
import { fieldsOf } from "./fields";
import { findKind } from "./registry";

export interface Placed {
  component: Component;
  path: Path;
  /** The types that the slot holding it takes, where the parent's kind says. */
  accepts?: ComponentType[] | undefined;
}

/**
 * The components directly inside this one. A kind that can run names its slots. For any other, whatever looks like a
 * component counts, so that its parts are still drawn and their keys protected.
 */
export function childrenOf(component: Component, path: Path = []): Placed[] {
  const kind = findKind(component.provider);
  const slots =
    kind && kind.runnable !== false
      ? fieldsOf(kind).filter((field) => field.slot)
      : Object.keys(component.config).map((name) => ({ name, slot: undefined }));
  const inSlots = slots.flatMap(({ name, slot: accepts }): Placed[] => {
    const value = component.config[name];
    const at = [...path, "config", name];
    if (!Array.isArray(value)) return isComponent(value) ? [{ component: value, path: at, accepts }] : [];
    return value.flatMap((item, index) =>
      isComponent(item) ? [{ component: item, path: [...at, index], accepts }] : [],
    );
  });
  const functions = (kind?.functionPaths?.(component) ?? []).flatMap((at): Placed[] => {
    const value = getAt(component, at);
    return isComponent(value) ? [{ component: value, path: [...path, ...at], accepts: ["tool"] }] : [];
  });
  return functions.length ? [...inSlots, ...functions] : inSlots;
}

/** Whether the component at this path is a function that a rule calls, which sits in no slot. */
export function isRuleFunction(path: Path): boolean {
  return path.at(-1) === "function" && path.at(-2) !== "config";
}

/** Every component in the document, parents first. */
export function allComponents(root: Component): Placed[] {
  const visit = (placed: Placed): Placed[] => [placed, ...childrenOf(placed.component, placed.path).flatMap(visit)];
  return visit({ component: root, path: [] });
}

/** Rewrites every component, parents first, so that children are found in the parent's new shape. */
export function mapComponents(
  root: Component,
  rewrite: (component: Component, path: Path) => Component,
  path: Path = [],
): Component {
  let result = rewrite(root, path);
  // Each slot is copied once, however many of its components change.
  const slots = new Map<string, Json>();
  for (const child of childrenOf(result)) {
    const rewritten = mapComponents(child.component, rewrite, [...path, ...child.path]);
    if (rewritten === child.component) continue;
    const [, name, index] = child.path as [string, string, number?];
    if (isRuleFunction(child.path)) result = setAt(result, child.path, rewritten);
    else if (index === undefined) slots.set(name, rewritten);
    else {
      const list = (slots.get(name) ?? [...(result.config[name] as Json[])]) as Json[];
      list[index] = rewritten;
      slots.set(name, list);
    }
  }
  return slots.size ? { ...result, config: { ...result.config, ...Object.fromEntries(slots) } } : result;
}

export function componentAt(root: Component, path: Path): Component | undefined {
  const value = getAt(root, path);
  return isComponent(value) ? value : undefined;
}
