"use client";

import { type ReactNode, useState } from "react";
import { citationOf, passagesInResult, passagesOfMemory } from "@/lib/protocol/passages";
import { describeDetails } from "@/lib/protocol/spending";
import { STUB_NOTES } from "../../conversation/cards/stub-mark";
import { Pairs } from "../../conversation/cards/tool-card";
import { speakerName } from "../../parts/speaker-name";
import { Callout } from "../../ui/callout";
import { formatCost, formatDuration } from "../../ui/format";
import { ScrollRegion } from "../../ui/scroll-region";
import { Segments } from "../../ui/segments";
import { CALL_VIEWS, type CallView, ModelCall } from "./model-call";
import { type Part, PartCards } from "./part-card";
import { PriceLink } from "./price-link";
import { TriedRules } from "./rule-decision";
import type { Step, StepKind } from "./steps";

const TITLES: Partial<Record<StepKind, string>> = {
  Model: "Model call",
  Tool: "Tool call",
  Memory: "Memory query",
  Rule: "Rule decision",
  Stop: "Stop decision",
};

function resultParts({ agent, passages, result }: Step): Part[] {
  const found = passages ? passagesOfMemory(passages) : passagesInResult(result ?? "");
  if (!found?.length)
    return result === undefined ? [] : [{ label: agent === "user" ? "answer" : "result", text: result }];
  return found.map((passage) => ({
    label: [citationOf(passage), passage.score?.toFixed(2)].filter(Boolean).join(" · ") || "memory",
    text: passage.content,
  }));
}

/** Such as "100,000 in (95,000 cached)". */
function describeTokens(tokens: number, direction: string, parts: string[]): string {
  return `${tokens.toLocaleString("en")} ${direction}${parts.length ? ` (${parts.join(", ")})` : ""}`;
}

function Figures({
  step: { usage, tokenDetails, cost, firstChunkMs, summary, isEstimated },
}: {
  step: Step;
}): ReactNode {
  if (!usage) return null;
  const { prompt, completion } = describeDetails(tokenDetails);
  return (
    <p className="text-muted text-sm tabular-nums">
      {describeTokens(usage.prompt_tokens, "in", prompt)} · {describeTokens(usage.completion_tokens, "out", completion)}{" "}
      · {cost === undefined ? <PriceLink model={summary}>cost unknown</PriceLink> : formatCost(cost)}
      {isEstimated && " · estimated, because the provider gave no count"}
      {firstChunkMs !== undefined && ` · first token after ${formatDuration(firstChunkMs)}`}
    </p>
  );
}

export function StepDetails({ step }: { step: Step }): ReactNode {
  const [view, setView] = useState<CallView>("Sent");
  const { kind, agent, summary } = step;
  return (
    <section aria-label="Selected step" className="flex min-h-0 grow basis-0 flex-col border-t">
      <header className="flex h-11 shrink-0 items-center justify-between px-4 pt-1">
        <h2 className="font-semibold">{TITLES[kind] ?? kind}</h2>
        {kind === "Model" && <Segments label="Part of the call" options={CALL_VIEWS} value={view} onChange={setView} />}
      </header>
      <ScrollRegion key={step.id} label="Details" className="grid grid-cols-1 content-start gap-2 px-4 pb-3">
        <div>
          <p className="whitespace-pre-wrap text-muted text-sm wrap-anywhere">
            {[agent && speakerName(agent), summary].filter(Boolean).join(" · ")}
          </p>
          <Figures step={step} />
        </div>
        {step.isReused && step.isSpan && (
          <Callout tone="info">This was taken from the earlier run, and was not done or paid for again.</Callout>
        )}
        {step.wasCutOff && (
          <Callout tone="info">The run was stopped, or the studio restarted, before this had finished.</Callout>
        )}
        {step.stubbed && <p className="text-muted text-sm">{STUB_NOTES[step.stubbed]}</p>}
        {step.problem && <Callout tone="warning">{step.problem}</Callout>}
        {step.values && <Pairs values={step.values} bound={step.bound} />}
        {step.decision && <TriedRules decision={step.decision} />}
        {kind === "Model" ? (
          <ModelCall key={step.end} step={step} view={view} />
        ) : (
          <PartCards parts={resultParts(step)} />
        )}
      </ScrollRegion>
    </section>
  );
}
