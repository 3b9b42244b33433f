"use client";

import { ArrowUpRight } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { describeCheck } from "@/lib/config/evals/describe-check";
import type { Evaluation, TryDetails } from "@/lib/config/evals/evaluation";
import type { TryPlace } from "@/lib/config/evals/verdict-letters";
import { buttonStyle } from "../../ui/button-style";
import { Callout } from "../../ui/callout";
import { formatCost, formatCount, formatDuration } from "../../ui/format";
import { withWayBack } from "../../ui/way-back";
import { OverruleButton, OverrulingNote } from "./overruling";
import { ProofTools } from "./proof/proof-tools";
import { RunBrief } from "./run-brief";
import { VerdictIcon } from "./verdict";

interface TryViewProps {
  evaluation: Evaluation;
  place: TryPlace;
  details: TryDetails;
  /** The address of this try. */
  here: string;
}

export function teamRunsOf(details: TryDetails | undefined): TryDetails["runs"] {
  return details?.runs.filter(({ role }) => role === "team") ?? [];
}

function Part({ title, action, children }: { title: string; action: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title}>
      <div className="flex h-7 items-center justify-between">
        <h3 className="font-medium text-muted text-sm">{title}</h3>
        {action}
      </div>
      {children}
    </section>
  );
}

function Checks({ details: { case: testCase, result } }: { details: TryDetails }): ReactNode {
  if (!testCase.checks.length) return <p className="text-muted">This case has no checks, so any answer passes.</p>;
  return (
    <ul className="grid grid-cols-1 gap-2">
      {testCase.checks.map((check, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a result's checks never change
        <li key={index} className="flex gap-2">
          <VerdictIcon verdict={result?.checks[index]?.verdict ?? null} className="mt-0.5" />
          <div className="min-w-0 wrap-anywhere">
            <p>{describeCheck(check)}</p>
            <p className="whitespace-pre-wrap text-muted text-sm">{result?.checks[index]?.reason}</p>
          </div>
        </li>
      ))}
    </ul>
  );
}

export function TryView({ evaluation, place, details, here }: TryViewProps): ReactNode {
  const { result } = details;
  const runs = teamRunsOf(details);
  const last = runs.at(-1);
  const sessionId = last?.sessionId;
  const failedChecks = details.case.checks.filter((_, index) => result?.checks[index]?.verdict === "fail");
  const spent = result && [
    formatDuration(result.seconds * 1000),
    result.tokens > 0 && formatCount(result.tokens, "token"),
    result.cost && formatCost(result.cost),
  ];
  return (
    <>
      {!result && (
        <Callout tone="info">
          {evaluation.endedAt ? "The evaluation ended before this try did." : "This try has not ended yet."}
        </Callout>
      )}
      {result?.error && (
        <Callout tone="warning">
          <p className="font-medium">
            {result.verdict === "error" ? "This try could not be run" : "The team came to no answer"}
          </p>
          {result.error}
        </Callout>
      )}
      <Part
        title="Checks"
        action={result && <OverruleButton evaluationId={evaluation.id} place={place} details={details} />}
      >
        <OverrulingNote details={details} />
        <Checks details={details} />
      </Part>
      {sessionId && (
        <Part
          title="The run"
          action={
            <Link
              href={withWayBack(`/sessions/${sessionId}`, here)}
              prefetch={false}
              className={`${buttonStyle("ghost")} -mr-2`}
            >
              <ArrowUpRight /> Open in the timeline
            </Link>
          }
        >
          {result && (
            <RunBrief sessionId={sessionId} runIds={runs.map(({ id }) => id)} failedChecks={failedChecks} here={here} />
          )}
          <p className="mt-1.5 text-muted text-sm">{spent?.filter(Boolean).join(" · ")}</p>
        </Part>
      )}
      {result && last && (
        <ProofTools
          key={last.id}
          subject={{ id: last.id }}
          place={{ sessionId: last.sessionId, tried: { evaluation, version: place.version, here } }}
          canStart={details.verdict !== "pass"}
        />
      )}
    </>
  );
}
