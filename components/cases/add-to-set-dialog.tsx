"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { AnswerOf } from "@/lib/api/types";
import type { Failure } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { Check } from "@/lib/config/evals/checks";
import { describeCheck } from "@/lib/config/evals/describe-check";
import { useOperation } from "../api/queries";
import { createCallOnce } from "../conversation/call-once";
import { Callout } from "../ui/callout";
import { FormDialog } from "../ui/dialog";
import { Labelled, Select } from "../ui/form";
import { formatCount, formatList } from "../ui/format";
import { isComplete } from "./case-content";
import { CHECK_KINDS, isHalfWritten } from "./check-kinds";
import { ChecksEditor } from "./checks-editor";
import { testSetHref } from "./links";
import { NameField } from "./name-field";

type Draft = AnswerOf<"getCaseOfRun">;

function contentsOf({ hasState, earlierMessages, inputs, turns, stubs, approvals }: Draft): string | undefined {
  const parts = [
    hasState && "what the team remembered",
    earlierMessages && formatCount(earlierMessages, "earlier message"),
    inputs && formatCount(inputs, "input"),
    turns && formatCount(turns, "further turn"),
    stubs && formatCount(stubs, "tool result"),
    approvals && "your answers to approvals",
  ].filter((part) => typeof part === "string");
  return parts.length ? `With ${formatList(parts)}.` : undefined;
}

interface AddToSetProps {
  teamId: string;
  team: Component;
  runId: string;
  seq: number;
  onClose(): void;
}

export default function AddToSetDialog({ teamId, team, runId, seq, onClose }: AddToSetProps): ReactNode {
  const router = useRouter();
  const sets = useOperation("listTestSets", { id: teamId });
  const { data: draft, error } = useOperation("getCaseOfRun", { id: runId, eventId: seq });
  const [chosenId, setChosenId] = useState<string>();
  const [name, setName] = useState("From sessions");
  const [checks, setChecks] = useState<Check[]>([CHECK_KINDS.holds.make()]);
  const [callOnce] = useState(createCallOnce);
  const setId = chosenId ?? sets.data?.items.at(-1)?.id ?? "";

  async function add(): Promise<Failure | undefined> {
    const created = setId ? undefined : await callOnce("createTestSet", { id: teamId, name });
    if (created?.error) return created.error;
    const id = created?.value.id ?? setId;
    const added = await callOnce("addCaseOfRun", { id, runId, eventId: seq, checks: checks.filter(isComplete) });
    if (added.error) {
      // The next attempt must not make the set again.
      setChosenId(id);
      void sets.refetch();
      return added.error;
    }
    const open = (): void => router.push(testSetHref(teamId, id, added.value.id));
    const setName = sets.data?.items.find((set) => set.id === id)?.name ?? name;
    toast.success(`Added to ${setName}.`, { action: { label: "Open", onClick: open } });
    return undefined;
  }

  const problem = error ?? sets.error;
  const suggested = draft?.suggested.filter((check) => !checks.some((own) => sameJson(own, check))) ?? [];
  return (
    <FormDialog
      title="Add to test set"
      description="The case starts where this task did, and the team takes it again."
      action="Add"
      isIncomplete={!draft || !sets.data || !(setId || name.trim()) || checks.some(isHalfWritten)}
      onSubmit={add}
      onClose={onClose}
    >
      {problem && <Callout tone="error">{problem.message}</Callout>}
      <div aria-busy={!draft && !problem} className="rounded-lg bg-subtle px-3 py-2">
        <p dir="auto" className="line-clamp-3 wrap-anywhere">
          {draft?.task ?? "Loading…"}
        </p>
        {draft && <p className="text-muted text-sm">{contentsOf(draft)}</p>}
      </div>
      {draft?.notes.map((note) => (
        <Callout key={note} tone="warning">
          {note}
        </Callout>
      ))}
      {Boolean(sets.data?.items.length) && (
        <Labelled label="Test set">
          {(control) => (
            <Select {...control} value={setId} onChange={({ target }) => setChosenId(target.value)}>
              {sets.data?.items.map((set) => (
                <option key={set.id} value={set.id}>
                  {set.name}
                </option>
              ))}
              <option value="">A new test set…</option>
            </Select>
          )}
        </Labelled>
      )}
      {sets.data && !setId && <NameField label="New test set" name={name} onChange={setName} />}
      <ChecksEditor title="What should have happened" team={team} checks={checks} onChange={setChecks} />
      {suggested.length > 0 && (
        <fieldset aria-label="Suggested checks" className="flex min-w-0 flex-wrap gap-1.5">
          {suggested.map((check) => (
            <button
              key={JSON.stringify(check)}
              type="button"
              onClick={() => setChecks([...checks.filter(isComplete), check])}
              className="flex h-6 max-w-full items-center gap-1 rounded-md border px-1.5 text-muted text-sm hover:bg-subtle hover:text-ink"
            >
              <Plus />
              <span className="truncate">{describeCheck(check)}</span>
            </button>
          ))}
        </fieldset>
      )}
    </FormDialog>
  );
}
