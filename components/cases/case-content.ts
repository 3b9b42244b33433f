// A case as the editor holds it, and the parts of it that the table's cells show.
import { getAt, type Json, type Path, setAt } from "@/lib/base/json";
import { type Check, checkSchema } from "@/lib/config/evals/checks";
import type { ListedCase } from "@/lib/config/evals/evaluation";
import type { Task } from "@/lib/protocol/messages";

/** Its state is large, and stays on the server. A check or a stub in it may be half filled in. */
export type CaseContent = ListedCase["case"] & { hasState?: true | undefined };

export const BLANK: CaseContent = { task: "", checks: [] };

export function contentOf(listed: ListedCase): CaseContent {
  return listed.hasState ? { ...listed.case, hasState: true } : listed.case;
}

export function isComplete(check: Check): boolean {
  return checkSchema.safeParse(check).success;
}

/** What is stored of it: nothing that is half filled in, and no empty list. */
export function storable(content: CaseContent): CaseContent {
  const { task, checks, stubs, simulatedUser, ...rest } = content;
  const optional = Object.entries({
    ...rest,
    stubs: stubs?.filter(({ tool }) => tool),
    simulatedUser: simulatedUser?.goal ? simulatedUser : undefined,
  }).filter(([, value]) => value === true || Object.keys(value ?? {}).length);
  return { task, checks: checks.filter(isComplete), ...Object.fromEntries(optional) };
}

/** A task may be one message or several, with pictures. This leads to the text of its last. */
function textPath(task: Task): Path | undefined {
  if (typeof task === "string") return [];
  const content = Array.isArray(task) ? [task.length - 1, "content"] : ["content"];
  const value = getAt(task, content);
  if (typeof value === "string") return content;
  const index = Array.isArray(value) ? value.findIndex((part) => typeof part === "string") : -1;
  return index < 0 ? undefined : [...content, index];
}

/** Undefined for a task that has none, such as a picture alone. */
export function taskText(task: Task): string | undefined {
  const path = textPath(task);
  return path && String(getAt(task, path));
}

export function withTaskText(task: Task, text: string): Task {
  const path = textPath(task);
  return path?.length ? (setAt(task as Json, path, text) as Task) : text;
}

/** The check that a file's `expected` column gives. */
export function expectedCheck(checks: Check[]): (Check & { type: "holds"; text: string }) | undefined {
  return checks.find((check): check is Check & { type: "holds"; text: string } => {
    return check.type === "holds" && !check.not && typeof check.text === "string";
  });
}

/** An emptied check keeps its place, or the cell would show the next such check under the user's fingers. */
export function withExpected(checks: Check[], text: string): Check[] {
  const expected = expectedCheck(checks);
  if (!expected) return [{ type: "holds", text }, ...checks];
  return checks.map((check) => (check === expected ? { ...expected, text } : check));
}
