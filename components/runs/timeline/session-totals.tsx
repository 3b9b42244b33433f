"use client";

import { Popover } from "radix-ui";
import { type ReactNode, useMemo } from "react";
import { describeDetails, sumOfDetails } from "@/lib/protocol/spending";
import { useConversation } from "../../conversation/store";
import { useAppearances } from "../../conversation/use-appearances";
import { speakerName } from "../../parts/speaker-name";
import { toneStyle } from "../../ui/avatar";
import { buttonStyle } from "../../ui/button-style";
import { formatCount, formatDuration } from "../../ui/format";
import { PopoverPanel } from "../../ui/popover-panel";
import { PriceLink } from "./price-link";
import { describeCost, describeTokens, isPaid, labelledCost, type Spend, spendOf, tokensOf } from "./spend";
import type { Step } from "./steps";
import { timeAxisOf } from "./time-axis";
import type { Trace } from "./trace";
import { useTraces } from "./use-traces";

/** The timeline has the totals of every run; the table has those of the latest. */
const LATEST_RUNS = 20;

interface Line {
  key: string;
  name: ReactNode;
  spend: Spend;
}

function Lines({ title, lines }: { title: string; lines: Line[] }): ReactNode {
  return (
    <tbody>
      <tr className="text-muted text-xs *:pt-2.5 *:font-medium">
        <th className="w-full text-left">{title}</th>
        {["Calls", "In", "Out", "Cost"].map((name) => (
          <th key={name} className="pl-4 text-right">
            {name}
          </th>
        ))}
      </tr>
      {lines.map(({ key, name, spend }) => (
        <tr key={key} className="whitespace-nowrap text-right *:py-0.5 *:not-first:pl-4">
          <th scope="row" className="max-w-0 truncate text-left font-normal">
            {name}
          </th>
          <td>{spend.calls.toLocaleString("en")}</td>
          <td>{spend.tokensIn.toLocaleString("en")}</td>
          <td>{spend.tokensOut.toLocaleString("en")}</td>
          <td>{describeCost(spend)}</td>
        </tr>
      ))}
    </tbody>
  );
}

function Breakdown({ traces }: { traces: Trace[] }): ReactNode {
  const appearanceOf = useAppearances();
  const calls = traces.flatMap(({ steps }) => steps.filter(({ usage }) => usage));
  const paid = calls.filter(isPaid);
  const [total, reused] = [spendOf(paid), spendOf(calls.filter(({ isReused }) => isReused))];
  const { prompt, completion } = describeDetails(sumOfDetails(paid.map(({ tokenDetails }) => tokenDetails)));
  const agents = [...new Set(paid.map(({ agent = "" }) => agent))].map((agent) => ({
    key: agent,
    name: (
      <span style={toneStyle(appearanceOf(agent).color)} className="font-medium text-tone">
        {speakerName(agent)}
      </span>
    ),
    spend: spendOf(paid.filter((step) => step.agent === agent)),
  }));
  const runs = [...traces.entries()].slice(-LATEST_RUNS).map(([index, { runId, task = "", steps }]) => ({
    key: runId,
    name: `${index + 1}. ${task.slice(0, 100)}`,
    spend: spendOf(steps.filter(isPaid)),
  }));
  return (
    <>
      <table className="w-full text-sm tabular-nums">
        <Lines title="Session" lines={[{ key: "total", name: "Total", spend: total }]} />
        {agents.length > 0 && <Lines title="By agent" lines={agents} />}
        {runs.length > 1 && <Lines title={traces.length > LATEST_RUNS ? "Latest runs" : "By run"} lines={runs} />}
      </table>
      <div className="mt-2.5 grid gap-1 border-t pt-2.5 text-muted text-sm wrap-anywhere">
        {prompt.length > 0 && <p>The tokens in include {prompt.join(" and ")}.</p>}
        {completion.length > 0 && <p>The tokens out include {completion.join(" and ")}.</p>}
        {[...total.unpriced].map(([model, count]) => (
          <p key={model}>
            The price of <span className="text-ink">{model}</span> is unknown, so the cost leaves out{" "}
            {formatCount(count, "call")}. <PriceLink model={model}>Set a price</PriceLink>
          </p>
        ))}
        {total.estimated > 0 && (
          <p>
            The figures of {formatCount(total.estimated, "call")} are estimated from the length of the text, because the
            provider gave no count.
          </p>
        )}
        {reused.calls > 0 && (
          <p>
            Reused from an earlier run at no cost: {formatCount(reused.calls, "call")},{" "}
            {formatCount(tokensOf(reused), "token")}.
          </p>
        )}
        <p>The time leaves out waits for a person.</p>
      </div>
    </>
  );
}

const workedTimes = new WeakMap<Step[], number>();

function workedMs({ steps }: Trace): number {
  const time = workedTimes.get(steps) ?? timeAxisOf(steps.filter(isPaid)).workedMs;
  workedTimes.set(steps, time);
  return time;
}

/** What the session has taken so far. It opens into the same for each agent and run. */
export function SessionTotals(): ReactNode {
  const traces = useTraces();
  const summary = useMemo(() => {
    const calls = traces.flatMap(({ steps }) => steps.filter(({ usage }) => usage));
    if (!calls.length) return undefined;
    const spend = spendOf(calls.filter(isPaid));
    const time = traces.reduce((sum, trace) => sum + workedMs(trace), 0);
    return [describeTokens(spend), labelledCost(spend), formatDuration(time)].join(" · ");
  }, [traces]);
  // A long history comes in parts, and the sum of the first is not the session's.
  const isLoading = useConversation((state) => state.isLoading);
  if (!summary || isLoading) return null;
  return (
    <Popover.Root>
      <Popover.Trigger className={`${buttonStyle("ghost")} font-normal text-sm tabular-nums`}>
        {summary}
      </Popover.Trigger>
      <PopoverPanel
        aria-label="Tokens and cost"
        className="max-h-[70vh] w-115 max-w-[calc(100vw-1rem)] overflow-y-auto px-4 pb-3"
      >
        <Breakdown traces={traces} />
      </PopoverPanel>
    </Popover.Root>
  );
}
