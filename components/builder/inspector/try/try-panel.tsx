"use client";

import { X } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Path } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { forEachAgent } from "@/lib/config/kinds/agents/for-each";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { shortNameOf } from "@/lib/config/part-name";
import { isKind, typeOf } from "@/lib/config/registry";
import { ReviewDialog } from "../../../parts/review-dialog";
import { IconButton } from "../../../ui/button";
import { Labelled, TextArea } from "../../../ui/form";
import { RunButton, ToolTrial } from "./tool-trial";
import { TrialLog } from "./trial-log";
import { useTrialValues } from "./trial-values";
import { type TrialControls, useTrial } from "./use-trial";

function AgentTrial({ agent, path, trial }: { agent: Component; path: Path; trial: TrialControls }): ReactNode {
  const [task, setTask] = useState("");
  const { values, usesTask, form } = useTrialValues(path, trial);
  const isStep = isKind(agent, stepAgent);
  const hearsTask = usesTask || !(isStep || isKind(agent, forEachAgent));
  const run = (): void => trial.start({ path, ...values, task: task.trim() || "Hello." });
  return (
    <>
      {isStep && <p className="text-muted">It makes the real call, without asking for approval. Nothing is stored.</p>}
      {form}
      {hearsTask && (
        <Labelled
          label="Task for this agent"
          help={isStep ? "For {{task}}." : "It answers alone, without its team. Nothing is stored."}
        >
          {(control) => (
            <TextArea
              {...control}
              className="min-h-14"
              placeholder="Hello."
              value={task}
              onChange={(event) => setTask(event.target.value)}
              onKeyDown={(event) => {
                if (event.key !== "Enter" || event.shiftKey || event.nativeEvent.isComposing) return;
                event.preventDefault();
                run();
              }}
            />
          )}
        </Labelled>
      )}
      <RunButton trial={trial} onRun={run} />
      <TrialLog events={trial.events} isRunning={trial.isRunning} />
    </>
  );
}

/** Stands beside the inspector, so that the form can be edited between trials. */
export default function TryPanel({
  component,
  path,
  onClose,
}: {
  component: Component;
  path: Path;
  onClose(): void;
}): ReactNode {
  const trial = useTrial();
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => (body.current?.querySelector<HTMLElement>("input, textarea") ?? body.current)?.focus(), []);
  const eventCount = trial.events.length;
  useEffect(() => {
    if (eventCount) body.current?.querySelector("[role=log]")?.scrollIntoView({ block: "nearest" });
  }, [eventCount]);
  return (
    <>
      <section
        aria-label="Try"
        onKeyDown={(event) => event.key === "Escape" && !event.defaultPrevented && onClose()}
        className="absolute top-2 right-full z-20 mr-2 flex max-h-[calc(100%-1rem)] w-96 flex-col rounded-xl border bg-raised shadow-float"
      >
        <header className="flex h-10 shrink-0 items-center gap-2 border-b pr-1.5 pl-4">
          <h2 className="grow truncate font-semibold">Try {shortNameOf(component)}</h2>
          <IconButton label="Close the trial" onClick={onClose}>
            <X />
          </IconButton>
        </header>
        <div ref={body} tabIndex={-1} className="grid grid-cols-1 gap-3 overflow-y-auto p-4 outline-none">
          {typeOf(component) === "agent" ? (
            <AgentTrial agent={component} path={path} trial={trial} />
          ) : (
            <ToolTrial component={component} path={path} trial={trial} />
          )}
        </div>
      </section>
      {trial.review && (
        <ReviewDialog consentItems={trial.review.consentItems} onAllow={trial.allow} onClose={trial.refuse} />
      )}
    </>
  );
}
