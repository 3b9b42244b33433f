"use client";

import { Workflow } from "lucide-react";
import { lazy, type ReactNode, Suspense, useMemo } from "react";
import { useOperation } from "../../api/queries";
import { finishOf } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { EmptyState } from "../../ui/empty-state";
import { Select } from "../../ui/form";
import { Scrubber } from "./scrubber";
import { StepDetails } from "./step-details";
import { useSelectedStep, useTraces } from "./use-traces";

const RunCanvas = lazy(() => import("../../diagram/run-canvas").then(({ RunCanvas }) => ({ default: RunCanvas })));

const LOADING = <p className="m-auto text-muted">Loading…</p>;

/** A run on the team that it pinned, at the step that is selected. With none selected, it follows the latest run. */
export function Playback(): ReactNode {
  const traces = useTraces();
  const [selected, select] = useSelectedStep(traces);
  const trace = traces.find(({ runId }) => runId === selected?.runId) ?? traces.at(-1);
  const all = useConversation(({ runs }) => runs.find(({ id }) => id === trace?.runId)?.events);
  const isLive = useConversation(({ runs }) => runs.some((run) => run.id === trace?.runId && !finishOf(run)));
  const current = useConversation((state) => state.team);
  const pinned = useOperation("getRunTeam", trace && { id: trace.runId });
  const until = selected === trace?.steps.at(-1) ? undefined : selected?.seq;
  const events = useMemo(() => all?.filter(({ seq }) => until === undefined || seq <= until) ?? [], [all, until]);
  const team = trace ? pinned.data?.component : current;

  if (!trace && !team)
    return <EmptyState icon={<Workflow />} title="There is no team to show" text="It was deleted before it had run." />;
  return (
    <>
      <div className="flex h-[45%] shrink-0 border-t bg-sunken">
        {pinned.error && (
          <div className="m-auto p-4">
            <Callout tone="error">{pinned.error.message}</Callout>
          </div>
        )}
        {trace && pinned.isPending && LOADING}
        <Suspense fallback={LOADING}>
          {team && <RunCanvas team={team} events={events} className="grid grow items-center" />}
        </Suspense>
      </div>
      {trace && (
        <div className="grid shrink-0 grid-cols-1 gap-1 border-t p-2.5">
          {(traces.length > 1 || isLive) && (
            <div className="mb-1 flex h-8 items-center gap-2">
              {traces.length > 1 && (
                <Select
                  aria-label="Run"
                  className="min-w-0 grow"
                  value={trace.runId}
                  onChange={(event) => select(traces.find(({ runId }) => runId === event.target.value)?.steps[0])}
                >
                  {traces.map(({ runId, task = "" }, index) => (
                    <option key={runId} value={runId}>
                      Run {index + 1}: {task.slice(0, 80)}
                    </option>
                  ))}
                </Select>
              )}
              {isLive && selected && <Button onClick={() => select(undefined)}>Follow live</Button>}
              {isLive && !selected && <span className="px-1.5 font-medium text-accent-ink">Live</span>}
            </div>
          )}
          <Scrubber
            steps={trace.steps}
            index={selected ? trace.steps.indexOf(selected) : trace.steps.length - 1}
            onSelect={select}
          />
        </div>
      )}
      {selected && <StepDetails step={selected} />}
    </>
  );
}
