"use client";

import { useQueries } from "@tanstack/react-query";
import { clsx } from "clsx";
import Link from "next/link";
import { type ReactNode, useMemo } from "react";
import type { Check } from "@/lib/config/evals/checks";
import type { ComparedRun } from "../../api/answers";
import { operationQuery } from "../../api/queries";
import { StubMark } from "../../conversation/cards/stub-mark";
import { appearancesOf } from "../../parts/appearance";
import { speakerName } from "../../parts/speaker-name";
import { toneStyle } from "../../ui/avatar";
import { Callout } from "../../ui/callout";
import { formatCount } from "../../ui/format";
import { withWayBack } from "../../ui/way-back";
import { briefOf, type Line, offendingLines } from "./brief";

const MOST_LINES = 40;
const LONGEST_TEXT = 400;

function ToolLine({ tool, text }: { tool: NonNullable<Line["tool"]>; text: string }): ReactNode {
  const values = Object.values(tool.arguments).map((value) =>
    typeof value === "string" ? value : JSON.stringify(value),
  );
  return (
    <>
      <span className="mr-1.5 font-mono text-sm">{`${tool.name} ${values.join(", ")}`.slice(0, 120)}</span>
      {tool.stubbed && <StubMark source={tool.stubbed} />}
      {text && tool.stubbed !== "placeholder" && (
        <span className="block truncate text-muted text-sm">{text.slice(0, LONGEST_TEXT)}</span>
      )}
    </>
  );
}

interface RunBriefProps {
  sessionId: string;
  runIds: string[];
  failedChecks: Check[];
  /** The address of this try. */
  here: string;
}

function Lines({ runs, sessionId, failedChecks, here }: RunBriefProps & { runs: ComparedRun[] }): ReactNode {
  const lines = useMemo(() => briefOf(runs), [runs]);
  const appearanceOf = useMemo(() => appearancesOf(runs[0]?.team), [runs]);
  const offending = offendingLines(lines, failedChecks);
  const kept = new Set([...lines.slice(0, MOST_LINES), ...[...offending].slice(0, MOST_LINES), ...lines.slice(-1)]);
  const shown = lines.filter((line) => kept.has(line));
  if (!lines.length) return <p className="text-muted">The team said and did nothing.</p>;
  return (
    <>
      <ol className="-mx-2 grid grid-cols-[fit-content(6.5rem)_minmax(0,1fr)] gap-x-3">
        {shown.map((line) => (
          <li key={`${line.link} ${line.kind} ${line.tool?.name}`} className="col-span-2 grid grid-cols-subgrid">
            <Link
              href={withWayBack(`/sessions/${sessionId}?${new URLSearchParams({ at: line.link })}`, here)}
              prefetch={false}
              style={toneStyle(appearanceOf(line.agent).color)}
              className={clsx(
                "col-span-2 grid grid-cols-subgrid rounded-md px-2 py-1.25 -outline-offset-2",
                offending.has(line) ? "bg-danger-soft shadow-[inset_2px_0_0_var(--danger)]" : "hover:bg-subtle",
              )}
            >
              <span className="truncate font-medium text-tone">
                {line.agent === "user" ? "user" : speakerName(line.agent)}
              </span>
              <span dir="auto" className="line-clamp-4 wrap-anywhere">
                {offending.has(line) && <span className="sr-only">At fault: </span>}
                {line.tool ? <ToolLine tool={line.tool} text={line.text} /> : line.text.slice(0, LONGEST_TEXT)}
              </span>
            </Link>
          </li>
        ))}
      </ol>
      {shown.length < lines.length && (
        <p className="text-muted text-sm">The timeline has {formatCount(lines.length - shown.length, "more step")}.</p>
      )}
    </>
  );
}

/** Each line opens its step in the timeline. */
export function RunBrief(props: RunBriefProps): ReactNode {
  const { runs, error, isPending } = useQueries({
    queries: props.runIds.map((id) => operationQuery("getComparedRun", { id })),
    combine: (results) => ({
      runs: results.flatMap(({ data }) => data ?? []),
      error: results.find(({ error }) => error)?.error,
      isPending: results.some(({ isPending }) => isPending),
    }),
  });
  if (error) return <Callout tone="error">{error.message}</Callout>;
  if (isPending) return <p className="text-muted">Loading…</p>;
  return runs.length ? <Lines {...props} runs={runs} /> : <p className="text-muted">Its run has been deleted.</p>;
}
