import type { ReactNode } from "react";
import type { StubSource } from "@/lib/protocol/run-events";

export const STUB_NOTES: Record<StubSource, string> = {
  stub: "The tool was not called. The result is the test case's stub.",
  recorded: "The tool was not called. The result was recorded from an earlier call with the same arguments.",
  placeholder: "The tool was not called. No stub fits this call, so the result is a placeholder.",
};

export function StubMark({ source }: { source: StubSource }): ReactNode {
  return (
    <span
      title={STUB_NOTES[source]}
      className="shrink-0 rounded-sm border border-dashed border-line-strong px-1.5 text-muted text-sm"
    >
      Stubbed
    </span>
  );
}
