import type { Entry } from "@/db/runs/entries";
import type { Failure } from "@/lib/base/errors";
import { getAt, textOf } from "@/lib/base/json";
import { attemptsAround, STEP_ERROR } from "@/lib/protocol/step-turns";

/** A run's error holds only the start of what the tool said. */
const COMPARED_LENGTH = 100;

function errorIn({ event, record }: Entry): string | undefined {
  const message = event?.type === "InnerMessage" ? event.message : event;
  if (message?.type !== "ToolCallExecutionEvent") return textOf(getAt(record, ["error", "message"]));
  return message.content.find(({ is_error }) => is_error)?.content;
}

/** Every attempt of the step whose error failed the run. A step whose error an edge took is not among them. */
export function failedStepEntries(entries: Entry[], error: Failure): Entry[] {
  const last = entries.findLast((entry) => {
    const text = errorIn(entry)?.slice(0, COMPARED_LENGTH);
    return text !== undefined && attemptsAround(entry.key) && error.message.includes(`: ${text}`);
  });
  const start = last && attemptsAround(last.key);
  const isTaken = entries.some(
    ({ key }) => key.endsWith(`/${STEP_ERROR}`) && start?.startsWith(key.slice(0, -STEP_ERROR.length)),
  );
  return start && !isTaken ? entries.filter(({ key }) => key.startsWith(start)) : [];
}
