"use client";

import { ListChecks, MousePointerClick, PanelRight } from "lucide-react";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useState } from "react";
import { type Evaluation, type ResultRow, ROW_FILTERS, type RowFilter } from "@/lib/config/evals/evaluation";
import { useVersionedOperation } from "../../api/queries";
import { Callout } from "../../ui/callout";
import { Drawer, DrawerButton, openDrawer, type Panel } from "../../ui/drawer";
import { EmptyState } from "../../ui/empty-state";
import { formatCount } from "../../ui/format";
import { Segments } from "../../ui/segments";
import { HeaderActions, useEvaluatedTeam } from "../frame-context";
import { describeSpending, formatTries, Progress } from "./progress";
import { ReportMenu } from "./report-menu";
import { ResultMenu } from "./result-menu";
import { ResultTable } from "./result-table";
import { RunButtons } from "./run-buttons";
import { queryOf, type Selection, selectionIn } from "./selection";
import { ToolsNote } from "./tools-note";
import { TryPanel } from "./try-panel";
import { isUnderWay, stampOf, useEvaluation } from "./use-evaluation";
import { VersionCard } from "./version-card";

const TRY_PANEL: Panel = { label: "The chosen case", side: "right", fitsFrom: "xl" };

const FILTERS: Record<RowFilter, { label: string; empty: string }> = {
  all: { label: "All", empty: "There are no cases." },
  worse: { label: "Worse", empty: "No case got worse." },
  better: { label: "Better", empty: "No case got better." },
  failing: { label: "Failing", empty: "No case fails." },
  errors: { label: "Errors", empty: "No case has an error." },
};

function Summary({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const { headline, sentence, setName, caseCount, versions, repeats, stopReason, overruledTries } = evaluation;
  const isRunning = isUnderWay(evaluation);
  const spent = describeSpending(evaluation);
  const team = useEvaluatedTeam();
  const draft = versions.find((_, index) => evaluation.request.versions[index]?.revision === undefined);
  const facts = [
    !isRunning && setName,
    formatCount(caseCount, "case"),
    spent && !isRunning && `${spent} in all`,
    overruledTries > 0 && `${formatTries(overruledTries)} overruled by a person`,
    draft && draft.revision !== team.revision && `the draft was then version ${draft.revision}, and has changed since`,
  ];
  return (
    <>
      <div className="wrap-anywhere">
        <div className="flex items-start gap-1">
          <h2 aria-live="polite" className="min-w-0 grow py-0.5 font-semibold text-[16px] leading-6">
            {isRunning ? `Running ${setName}` : headline}
          </h2>
          <DrawerButton panel={TRY_PANEL}>
            <PanelRight />
          </DrawerButton>
          <ResultMenu evaluation={evaluation} />
        </div>
        {!isRunning && <p className="text-muted">{sentence}</p>}
        <p className="text-muted text-sm">{facts.filter(Boolean).join(" · ")}</p>
      </div>
      {isRunning && <Progress evaluation={evaluation} />}
      {!isRunning && evaluation.isPartial && (
        <Callout tone="warning">
          {stopReason} {formatTries(evaluation.totalTries - evaluation.finishedTries)} did not run, and the figures
          count only the cases that finished.
        </Callout>
      )}
      <div className="grid @md:auto-cols-fr @md:grid-flow-col gap-3 @max-md:grid-cols-1">
        {versions.map((version, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a version is known by its place
          <VersionCard key={index} version={version} repeats={repeats} isBaseline={index < versions.length - 1} />
        ))}
      </div>
    </>
  );
}

/** The middle and the right of the Evaluate tab. */
export function Result({ initial }: { initial: Evaluation }): ReactNode {
  const { evaluation, failure } = useEvaluation(initial);
  const { id, setId, counts, versions, request } = evaluation;
  const params = useSearchParams();
  const [selection, setSelection] = useState(() => selectionIn(params));
  const { filter } = selection;
  // The table's own row shows at once. It is read apart too, because the table forgets the rows far out of sight.
  const [picked, setPicked] = useState<ResultRow>();
  const rowInput = selection.case === undefined ? undefined : { id, offset: selection.case, limit: 1 };
  const row = useVersionedOperation("listResultRows", rowInput, stampOf(evaluation)).data?.items[0] ?? picked;

  function select(next: Selection): void {
    setSelection(next);
    history.replaceState(null, "", queryOf(next));
  }

  function selectRow(next: ResultRow, index: number, how: "open" | "move" | "first"): void {
    setPicked(next);
    // Changing the address unasked would cancel a navigation that is under way.
    (how === "first" ? setSelection : select)({ filter, case: next.number, row: index });
    if (how === "open") openDrawer(TRY_PANEL);
  }

  function selectFilter(next: RowFilter): void {
    setPicked(undefined);
    select({ filter: next });
  }

  if (failure?.code === "not_found")
    return (
      <EmptyState
        icon={<ListChecks />}
        title="This result has been deleted"
        text="Choose another, or run a test set."
      />
    );
  const filters = ROW_FILTERS.filter((name) =>
    name === "errors"
      ? counts.errors > 0 || filter === name
      : versions.length > 1 || name === "all" || name === "failing",
  );
  return (
    <>
      <HeaderActions>
        <ReportMenu evaluation={evaluation} />
        {setId && <RunButtons setId={setId} label="Run again" request={request} disabled={isUnderWay(evaluation)} />}
      </HeaderActions>
      <section
        aria-label="Result"
        className="@container flex min-w-0 grow flex-col gap-3.5 overflow-y-auto px-5 pt-4 max-sm:px-3"
      >
        {failure && (
          <Callout tone="warning">
            {failure.code === "unavailable"
              ? "The studio is not answering. This page will catch up as soon as it is back."
              : failure.message}
          </Callout>
        )}
        <Summary evaluation={evaluation} />
        <div className="-mb-2 flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
          <div className="max-w-full overflow-x-auto">
            <Segments label="Cases to show" options={filters} value={filter} onChange={selectFilter}>
              {(name) => `${FILTERS[name].label} ${counts[name].toLocaleString("en")}`}
            </Segments>
          </div>
          <ToolsNote evaluation={evaluation} />
        </div>
        {counts[filter] ? (
          <ResultTable key={filter} evaluation={evaluation} selection={selection} onSelect={selectRow} />
        ) : (
          <p className="py-12 text-center text-muted">{FILTERS[filter].empty}</p>
        )}
      </section>
      <Drawer panel={TRY_PANEL} className="w-90 border-l">
        {row ? (
          <TryPanel key={row.number} evaluation={evaluation} selection={selection} row={row} onSelect={select} />
        ) : (
          <EmptyState icon={<MousePointerClick />} title="Choose a case" text="Its checks and its run show here." />
        )}
      </Drawer>
    </>
  );
}
