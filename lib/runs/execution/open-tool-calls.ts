import type { Entry } from "@/db/runs/entries";

/** Whether a tool call starts in these entries and does not end in them. */
export function hasOpenToolCall(entries: Entry[]): boolean {
  const open = new Set<string>();
  for (const { event } of entries) {
    if (event?.type === "ToolCallStarted") open.add(event.call);
    else if (event?.type === "ToolCallFinished") open.delete(event.call);
  }
  return open.size > 0;
}
