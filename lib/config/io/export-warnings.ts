// A warning is given once, with every agent that it concerns.
import { type Path, textOf } from "@/lib/base/json";
import { type Component, participantName } from "../component";
import { partNameOf } from "../part-name";
import { typeOf } from "../registry";
import { componentAt } from "../walk";

const MOST_NAMED = 12;

export interface Finding {
  text: string;
  /** Such as `agent “ann”`. A finding about the document as a whole has none. */
  subject?: string | undefined;
}

/** Such as `tool “refund”`. */
export function describePart(part: Component): string {
  return `${typeOf(part)?.replaceAll("_", " ") ?? "part"} “${textOf(part.config.name) ?? partNameOf(part)}”`;
}

/** The innermost agent that holds this place, or is it. */
export function agentAt(root: Component, path: Path): string | undefined {
  const component = componentAt(root, path);
  if (component && typeOf(component) === "agent") return `agent “${participantName(component)}”`;
  return path.length ? agentAt(root, path.slice(0, -1)) : undefined;
}

function listOf(subjects: string[]): string {
  const others = subjects.length - MOST_NAMED;
  return new Intl.ListFormat("en").format(
    others > 1 ? [...subjects.slice(0, MOST_NAMED), `${others} others`] : subjects,
  );
}

export function toWarnings(findings: Finding[]): string[] {
  const subjectsOf = new Map<string, Set<string>>();
  for (const { text, subject } of findings) {
    const subjects = subjectsOf.get(text) ?? new Set();
    subjectsOf.set(text, subject ? subjects.add(subject) : subjects);
  }
  return Array.from(subjectsOf, ([text, subjects]) =>
    subjects.size ? `${text} This concerns ${listOf([...subjects])}.` : text,
  );
}
