import type { Entry } from "@/db/runs/entries";
import type { Stub } from "@/lib/config/evals/test-case";
import type { StubSource, ToolIntent } from "@/lib/protocol/run-events";

interface Outcome {
  result: string;
  isError: boolean;
  stubbed: StubSource | undefined;
}

/** A run's calls that have a result, those of its caller's tools too, in the order in which they began. */
export function answeredCallsIn(entries: Pick<Entry, "event">[]): ({ id: string; tool: ToolIntent } & Outcome)[] {
  const calls = new Map<string, ToolIntent>();
  const outcomes = new Map<string, Outcome>();
  for (const { event } of entries) {
    if (event?.type === "ToolCallStarted") calls.set(event.call, event.tool);
    if (event?.type === "InputRequested" && event.request.kind === "result")
      calls.set(event.request.requestId, event.request.tool);
    if (event?.type === "ToolCallFinished")
      outcomes.set(event.call, { result: event.content, isError: event.is_error, stubbed: event.stubbed });
    if (event?.type !== "InputAnswered") continue;
    const { content, approve, stubbed } = event.answer;
    if (content !== undefined) outcomes.set(event.requestId, { result: content, isError: approve === false, stubbed });
  }
  return [...calls].flatMap(([id, tool]) => {
    const outcome = outcomes.get(id);
    return outcome ? [{ id, tool, ...outcome }] : [];
  });
}

/** What the tools really answered, in this run or in the one that it took a result from. */
export function recordedResults(entries: Pick<Entry, "event">[]): Stub[] {
  return answeredCallsIn(entries)
    .filter(({ stubbed = "recorded" }) => stubbed === "recorded")
    .map(({ tool, result, isError }) => ({
      tool: tool.name,
      arguments: tool.arguments,
      result,
      isError,
      isRecorded: true,
    }));
}
