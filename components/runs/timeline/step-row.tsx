"use client";

import { clsx } from "clsx";
import { ChevronRight, LoaderCircle } from "lucide-react";
import { memo, type ReactNode } from "react";
import { promptParts } from "@/lib/protocol/prices";
import { StubMark } from "../../conversation/cards/stub-mark";
import { useAppearances } from "../../conversation/use-appearances";
import { speakerName } from "../../parts/speaker-name";
import { toneStyle } from "../../ui/avatar";
import { formatCount, formatDuration } from "../../ui/format";
import { depthOf } from "./for-each-steps";
import type { Step } from "./steps";

const SUMMARY_LENGTH = 200;
const INDENT = 12;

function Timing({
  step: { isSpan, start, end, problem, wasCutOff, isReused, stubbed, agent, holds },
}: {
  step: Step;
}): ReactNode {
  if (!isSpan && !holds) return null;
  if (end === undefined && agent === "user") return <span className="text-warning">waiting</span>;
  if (end === undefined) return <LoaderCircle role="img" aria-label="under way" className="animate-spin" />;
  if (wasCutOff) return "cut off";
  if (stubbed) return <StubMark source={stubbed} />;
  if (problem) return <span className="text-danger">failed</span>;
  return isReused ? "reused" : formatDuration(end - start);
}

interface StepRowProps {
  step: Step;
  isSelected: boolean;
  /** The list is one stop for Tab, and the arrows move within it. */
  isTabStop: boolean;
  onSelect(step: Step | undefined): void;
}

export const StepRow = memo(function StepRow({ step, isSelected, isTabStop, onSelect }: StepRowProps): ReactNode {
  const { kind, agent, summary, usage, tokenDetails } = step;
  const cachedShare = usage && Math.floor((100 * promptParts(usage, tokenDetails).read) / usage.prompt_tokens);
  const { color } = useAppearances()(agent ?? "");
  const words = [agent && agent !== "user" && speakerName(agent), summary.slice(0, SUMMARY_LENGTH)];
  return (
    <button
      type="button"
      data-step={step.id}
      aria-pressed={isSelected}
      tabIndex={isTabStop ? 0 : -1}
      onClick={() => onSelect(isSelected ? undefined : step)}
      style={{ ...toneStyle(color), paddingLeft: 16 + INDENT * depthOf(step) }}
      className="flex size-full items-center gap-2 px-4 text-left -outline-offset-2 hover:bg-hover aria-pressed:bg-accent-soft"
    >
      {kind === "Item" ? (
        <ChevronRight className={clsx("-mx-0.5 size-3 text-muted", isSelected && "rotate-90")} />
      ) : (
        <span className="size-1.75 shrink-0 rounded-full bg-tone" />
      )}
      <span className={clsx("shrink-0", kind === "Failed" && "text-danger", kind === "Retry" && "text-warning")}>
        {kind}
      </span>
      <span className="flex min-w-0 grow text-muted text-sm">
        <span className="truncate">{words.filter(Boolean).join(" · ")}</span>
        {usage && (
          <span className="whitespace-pre">
            {" "}
            · {formatCount(usage.prompt_tokens + usage.completion_tokens, "token")}
            {step.isEstimated && " (estimated)"}
            {cachedShare ? `, ${cachedShare}% cached` : ""}
          </span>
        )}
      </span>
      <span className="shrink-0 text-muted text-sm tabular-nums">
        <Timing step={step} />
      </span>
    </button>
  );
});
