import type { Approval } from "@/lib/config/evals/test-case";
import type { StoredEvent } from "@/lib/protocol/run-events";

/** A case has one answer for each tool, so the last counts. */
export function approvalsIn(events: StoredEvent[]): { approvals: Approval[]; isMixed: boolean } {
  const asked = new Map<string, string>();
  const answers = new Map<string, Approval>();
  let isMixed = false;
  for (const event of events) {
    if (event.type === "InputRequested" && event.request.kind === "approval")
      asked.set(event.request.requestId, event.request.tool.name);
    const tool = event.type === "InputAnswered" && asked.get(event.requestId);
    if (!tool) continue;
    const { approve = false, content } = event.answer;
    isMixed ||= answers.get(tool)?.approve === !approve;
    answers.set(tool, { tool, approve, ...(!approve && content && { reason: content }) });
  }
  return { approvals: [...answers.values()], isMixed };
}
