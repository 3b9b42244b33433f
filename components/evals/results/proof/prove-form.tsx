"use client";

import { type ReactNode, useState } from "react";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import { isScripted } from "@/lib/config/connections/connect-model";
import { changedUsersOf, modelUsersOf, withEdit } from "@/lib/config/edit/agent-edits";
import { describeStep, lastKeptStep, lateStepWarning, stepName } from "@/lib/config/evals/fork-points";
import type { Change, Diagnosis } from "@/lib/config/evals/proof";
import { capitalized } from "@/lib/config/evals/summary";
import { useOperation } from "../../../api/queries";
import { AgentFields } from "../../../runs/fork/agent-fields";
import { Callout } from "../../../ui/callout";
import { Labelled, Select, TextArea } from "../../../ui/form";
import { Segments } from "../../../ui/segments";
import { useLeaveGuard } from "../../../ui/use-leave-guard";
import { ForksForm } from "./forks-form";
import { ScriptHint } from "./script-hint";
import type { ProofSubject } from "./subject";

const KINDS = { "An agent": "agents", "The message": "message", "Use the draft": "draft" } as const;
type KindName = keyof typeof KINDS;
const KIND_NAMES = Object.keys(KINDS) as KindName[];

export interface ProveFormProps {
  subject: ProofSubject;
  diagnosis: Diagnosis;
  team: Component;
  initial: { step?: number | undefined; change?: Change | undefined };
  onClose(): void;
}

/** The step that fails a check, or else the start of the last turn. */
function likelyStep({ mistake, steps }: Diagnosis): number {
  const last = steps.at(-1);
  const start = steps.findLastIndex(({ agent, run }) => agent !== last?.agent || run !== last.run) + 1;
  return mistake?.step ?? start;
}

function editsOf(team: Component, edited: Component): (Change & { type: "agents" })["edits"] {
  const users = modelUsersOf(team);
  return changedUsersOf(team, edited).map(({ id, prompt, model }) => {
    const before = users.find((user) => user.id === id);
    return {
      agent: id,
      instructions: prompt?.text === before?.prompt?.text ? undefined : prompt?.text,
      model: sameJson(model, before?.model) ? undefined : model,
    };
  });
}

export function ProveForm({ subject, diagnosis, team, initial, onClose }: ProveFormProps): ReactNode {
  const { steps } = diagnosis;
  const { change: earlier } = initial;
  const [step, setStep] = useState(initial.step ?? likelyStep(diagnosis));
  const [kind, setKind] = useState(KIND_NAMES.find((name) => KINDS[name] === earlier?.type) ?? "An agent");
  const [first] = useState(() => (earlier?.type === "agents" ? earlier.edits.reduce(withEdit, team) : team));
  const [edited, setEdited] = useState(first);
  const [texts, setTexts] = useState<Record<number, string>>(
    earlier?.type === "message" ? { [step]: earlier.content } : {},
  );
  const type = KINDS[kind];
  const written = useOperation("getStepText", type === "message" ? { id: subject.id, step } : undefined);
  const content = texts[step] ?? written.data?.text ?? "";
  const edits = editsOf(team, edited);
  const change = {
    agents: { type: "agents", edits },
    message: { type: "message", content },
    draft: { type: "draft" },
  } satisfies Record<Change["type"], Change>;
  const isChanged = {
    agents: edits.length > 0,
    message: written.isSuccess && content !== written.data.text,
    draft: true,
  };
  useLeaveGuard(!sameJson(edited, first) || isChanged.message);

  const kept = lastKeptStep(steps, step, type);
  const users = type === "agents" ? changedUsersOf(team, edited) : [];
  const agents = users.every(({ isAgent }) => isAgent) ? users.map(({ name }) => name) : [];
  const warning = lateStepWarning(diagnosis, kept, agents);
  const [speaker] = useState(
    () => changedUsersOf(team, first)[0]?.name ?? steps.slice(step).find((one) => one.kind !== "user")?.agent ?? "",
  );
  return (
    <ForksForm
      diagnosis={diagnosis}
      points={[kept, kept]}
      mayChangeModel={type === "draft" || (type === "agents" && edits.some(({ model }) => model))}
      repeatsLabel="Forks on each side"
      action="Run the forks"
      isIncomplete={!isChanged[type]}
      start={(callOnce, settings) => callOnce("startProof", { ...subject, step, change: change[type], ...settings })}
      onClose={onClose}
    >
      <Labelled
        label="From step"
        help={kept < step ? "The forks keep what came before, and take this step again." : "The forks go on after it."}
      >
        {(control) => (
          <Select {...control} value={step} onChange={({ target }) => setStep(Number(target.value))}>
            {steps.map((one, at) => (
              <option key={`${one.run} ${one.eventId}`} value={at}>
                {capitalized(stepName(at))} · {describeStep(one)}
              </option>
            ))}
          </Select>
        )}
      </Labelled>
      <div role="status" className="empty:hidden">
        {warning && <Callout tone="warning">{warning}</Callout>}
      </div>
      <div className="flex flex-wrap items-center justify-between gap-2">
        <span className="font-medium">What to change</span>
        <Segments label="What to change" options={KIND_NAMES} value={kind} onChange={setKind} />
      </div>
      {type === "agents" && <AgentFields original={team} team={edited} speaker={speaker} onChange={setEdited} />}
      {type === "agents" && isScripted(edited) && <ScriptHint team={edited} />}
      {type === "message" && (
        <Labelled
          label={steps[step]?.kind === "tool" ? "The tool's result" : "Message"}
          help={written.error?.message ?? "This shows whether the step is the cause. It cannot be applied to the team."}
        >
          {(control) => (
            <TextArea
              {...control}
              dir="auto"
              disabled={!written.isSuccess}
              className="max-h-40! min-h-16"
              value={content}
              onChange={({ target }) => setTexts({ ...texts, [step]: target.value })}
            />
          )}
        </Labelled>
      )}
      {type === "draft" && (
        <p className="text-muted">
          The draft as it is now takes the place of this run's team. Use it for any change that you have made in the
          builder, such as to an agent's tools.
        </p>
      )}
    </ForksForm>
  );
}
