import { ArrowLeft } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { ComparedRun, RunCandidate } from "../../api/answers";
import { buttonStyle } from "../../ui/button-style";
import { Callout } from "../../ui/callout";
import { Section } from "../../ui/section";
import { RunChooser } from "./run-chooser";
import { TaskForm } from "./task-form";

interface CompareSetupProps {
  /** The run that has been chosen already, if any. */
  run: ComparedRun | undefined;
  candidates: RunCandidate[];
  /** The address named a run that no longer exists. */
  isRunMissing: boolean;
}

export function CompareSetup({ run, candidates, isRunMissing }: CompareSetupProps): ReactNode {
  return (
    <div className="flex min-w-0 grow flex-col">
      <header className="flex h-12 shrink-0 items-center gap-2 border-b pr-4 pl-5">
        <h1 className="font-semibold">Compare</h1>
        {run && (
          <>
            <p className="truncate text-muted">{run.session.title}</p>
            <Link href={`/sessions/${run.session.id}`} prefetch={false} className={`${buttonStyle("ghost")} ml-auto`}>
              <ArrowLeft /> Back to the session
            </Link>
          </>
        )}
      </header>
      <div className="overflow-y-auto">
        <div className="mx-auto grid max-w-3xl grid-cols-1 gap-8 px-6 py-8 max-sm:px-3 max-sm:py-4">
          {isRunMissing && (
            <Callout tone="warning">
              A run to compare was not found; its session may have been deleted. Choose another.
            </Callout>
          )}
          <Section
            title="Send one task to two teams"
            help="Or to two versions of one team. You watch both as they run."
          >
            <TaskForm run={run} />
          </Section>
          <Section
            title={run ? "Compare with an earlier run" : "Compare two earlier runs"}
            help={run ? "Choose the run to put beside this one." : "Choose the first of the two."}
          >
            <RunChooser runId={run?.id} candidates={candidates} />
          </Section>
        </div>
      </div>
    </div>
  );
}
