// A for-each and each of its items are steps that hold other steps.
import { describeProgress, type ForEachEvent, itemPlace } from "@/lib/protocol/for-each";
import type { Opening, Step } from "./steps";

export function forEachOpening(event: Extract<ForEachEvent, { type: "ForEachStarted" | "ItemStarted" }>): Opening {
  if (event.type === "ForEachStarted") {
    const { place, agent, count } = event;
    const summary = describeProgress({ count, finished: 0, failed: 0 });
    return { kind: "For each", agent, summary, holds: place, awaits: place, isSpan: false };
  }
  const [place, summary] = [itemPlace(event), `${event.index + 1} · ${event.label}`];
  return { kind: "Item", summary, holds: place, within: event.place, awaits: place, isSpan: false };
}

/** A step and all that hold it. */
function withHolders(step: Step | undefined, holders: Map<string | undefined, Step>): Step[] {
  return step ? [step, ...withHolders(step.within === undefined ? undefined : holders.get(step.within), holders)] : [];
}

/**
 * The steps to list, each after the one that holds it. An item shows its own steps while it or one of them is selected,
 * and those that a filter matches.
 */
export function groupedSteps(steps: Step[], matches: ((step: Step) => boolean) | undefined, selected?: Step): Step[] {
  const holders = new Map(steps.flatMap((step) => (step.holds === undefined ? [] : [[step.holds, step] as const])));
  if (!holders.size) return matches ? steps.filter(matches) : steps;
  const held = new Map<string | undefined, Step[]>();
  for (const step of steps) {
    if (!held.has(step.within)) held.set(step.within, []);
    held.get(step.within)?.push(step);
  }
  const opened = new Set(withHolders(selected, holders));
  const list = (step: Step): Step[] => {
    const isOpen = step.holds !== undefined && (matches || step.kind === "For each" || opened.has(step));
    const inner = isOpen ? (held.get(step.holds) ?? []).flatMap(list) : [];
    return inner.length || !matches || matches(step) ? [step, ...inner] : [];
  };
  return (held.get(undefined) ?? []).flatMap(list);
}

/** Its own row is soon scrolled out of sight by its items, so its progress is also shown above the list. */
export function isForEachUnderWay({ kind, within, end }: Step): boolean {
  return kind === "For each" && within === undefined && end === undefined;
}

/** How many steps hold it. */
export function depthOf({ within, kind }: Step): number {
  const items = within?.match(/\/\[\d+\]/g)?.length ?? 0;
  return 2 * items + (kind === "Item" ? 1 : 0);
}
