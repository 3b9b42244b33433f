import type { Entry } from "@/db/runs/entries";
import type { Stub } from "@/lib/config/evals/test-case";
import type { ToolIntent } from "@/lib/protocol/run-events";

/** What a run's tools and its caller's tools really answered, in the order of the calls. */
export function recordedResults(entries: Pick<Entry, "event">[]): Stub[] {
  const calls = new Map<string, ToolIntent>();
  const results = new Map<string, Pick<Stub, "result" | "isError">>();
  for (const { event } of entries) {
    if (event?.type === "ToolCallStarted") calls.set(event.call, event.tool);
    if (event?.type === "InputRequested" && event.request.kind === "result")
      calls.set(event.request.requestId, event.request.tool);
    if (event?.type === "ToolCallFinished" && (event.stubbed ?? "recorded") === "recorded")
      results.set(event.call, { result: event.content, isError: event.is_error });
    if (event?.type !== "InputAnswered") continue;
    const { content, approve, stubbed = "recorded" } = event.answer;
    if (content !== undefined && stubbed === "recorded")
      results.set(event.requestId, { result: content, isError: approve === false });
  }
  return [...calls].flatMap(([id, { name, arguments: args }]) => {
    const result = results.get(id);
    return result ? [{ tool: name, arguments: args, ...result, isRecorded: true }] : [];
  });
}
