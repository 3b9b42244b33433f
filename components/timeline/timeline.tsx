"use client";

import { clsx } from "clsx";
import { Activity, LoaderCircle } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { useStickToBottom } from "use-stick-to-bottom";
import type { NumberedEvent } from "@/lib/config/run-events";
import type { RunView } from "@/lib/studio/views";
import { useConversation, useConversationStore } from "../playground/store";
import { useCast } from "../teams/use-cast";
import { toneStyle } from "../ui/avatar";
import { EmptyState } from "../ui/empty-state";
import { formatCount, formatDuration } from "../ui/format";
import { Lanes } from "./lanes";
import { StepDetails } from "./step-details";
import { type Step, stepsOf } from "./steps";

/** A chunk changes a run but not its events, so the steps are worked out once per list of events. */
const cache = new WeakMap<NumberedEvent[], Step[]>();

function cachedSteps({ id, events }: RunView): Step[] {
  const steps = cache.get(events) ?? stepsOf(id, events);
  cache.set(events, steps);
  return steps;
}

function Timing({ step: { isSpan, start, end, problem, wasCutOff, agent } }: { step: Step }): ReactNode {
  if (!isSpan) return null;
  if (end === undefined)
    return agent === "user" ? <span className="text-warning">waiting</span> : <LoaderCircle className="animate-spin" />;
  if (wasCutOff) return "cut off";
  return problem ? <span className="text-danger">failed</span> : formatDuration(end - start);
}

function StepRow({ step, isSelected }: { step: Step; isSelected: boolean }): ReactNode {
  const store = useConversationStore();
  const { color } = useCast()(step.agent ?? "");
  const element = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isSelected) element.current?.scrollIntoView({ block: "nearest" });
  }, [isSelected]);
  const tokens = step.usage && step.usage.prompt_tokens + step.usage.completion_tokens;
  return (
    <button
      ref={element}
      type="button"
      aria-pressed={isSelected}
      onClick={() => store.setState({ selected: isSelected ? undefined : step.link })}
      style={toneStyle(color)}
      className="flex h-7.5 w-full items-center gap-2 px-4 text-left -outline-offset-2 transition hover:bg-hover aria-pressed:bg-accent-soft"
    >
      <span className="size-1.75 shrink-0 rounded-full bg-tone" />
      <span className={step.kind === "Failed" ? "text-danger" : undefined}>{step.kind}</span>
      <span className="min-w-0 grow truncate text-muted text-sm">
        {step.agent && step.agent !== "user" && `${step.agent} · `}
        {step.summary.slice(0, 200)}
        {tokens ? ` · ${formatCount(tokens, "token")}` : ""}
      </span>
      <span className="shrink-0 text-muted text-sm tabular-nums">
        <Timing step={step} />
      </span>
    </button>
  );
}

/** Every step of the session. `compact` leaves out the lanes, for a narrow place. */
export function Timeline({ className, compact }: { className: string; compact?: boolean }): ReactNode {
  const runs = useConversation((state) => state.runs)
    .map(cachedSteps)
    .filter((steps) => steps.length);
  const link = useConversation((state) => state.selected);
  const selected = link === undefined ? undefined : runs.flat().findLast((step) => step.link === link);
  const charted = runs.find((steps) => selected && steps[0]?.runId === selected.runId) ?? runs.at(-1);
  const { scrollRef, contentRef } = useStickToBottom({ initial: "instant", resize: "instant" });

  return (
    <section aria-label="Timeline" className={clsx("flex min-h-0 flex-col", className)}>
      <h2 className={clsx("flex shrink-0 items-center px-4 font-semibold", compact ? "h-8" : "h-11")}>Timeline</h2>
      {charted && !compact && <Lanes steps={charted} selected={selected} />}
      <div
        ref={scrollRef}
        className={clsx("overflow-y-auto", selected && (compact ? "max-h-16 shrink-0" : "max-h-[36%] shrink-0"))}
      >
        <div ref={contentRef} className="divide-y">
          {runs.map((steps) => (
            <div key={steps[0]?.runId} className="py-1">
              {steps.map((step) => (
                <StepRow key={step.id} step={step} isSelected={step === selected} />
              ))}
            </div>
          ))}
        </div>
      </div>
      {selected && (
        <div className="min-h-0 grow overflow-y-auto border-t">
          <StepDetails step={selected} />
        </div>
      )}
      {!charted && !compact && (
        <EmptyState
          icon={<Activity />}
          title="Nothing has run yet"
          text="Each model call and tool call appears here, with what was sent and received."
        />
      )}
    </section>
  );
}
