import type { Step, StepKind } from "./steps";

/** What is left out matches everything. */
export interface StepFilter {
  text: string;
  kinds: StepKind[];
  agents: string[];
}

export const NO_FILTER: StepFilter = { text: "", kinds: [], agents: [] };

const texts = new WeakMap<Step, string>();

function searchableText(step: Step): string {
  const known = texts.get(step);
  if (known !== undefined) return known;
  const { kind, agent, summary, problem, result, values = {}, passages = [] } = step;
  const parts = [kind, agent, summary, problem, result, ...Object.values(values)]
    .concat(passages.flatMap(({ content, metadata }) => [content, metadata?.source]))
    .map((part) => (typeof part === "string" ? part : JSON.stringify(part)));
  const text = parts.join("\n").toLowerCase();
  texts.set(step, text);
  return text;
}

/** Every word of the text must occur in the step: in its names, its arguments or its result. */
export function matcherFor({ text, kinds, agents }: StepFilter): (step: Step) => boolean {
  const words = text.toLowerCase().match(/\S+/g) ?? [];
  return (step) =>
    (!kinds.length || kinds.includes(step.kind)) &&
    (!agents.length || agents.includes(step.agent ?? "")) &&
    words.every((word) => searchableText(step).includes(word));
}
