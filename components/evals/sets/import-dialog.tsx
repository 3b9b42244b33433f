"use client";

import { useQuery } from "@tanstack/react-query";
import { ArrowRight, FileSpreadsheet } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { AnswerOf } from "@/lib/api/types";
import { type Failure, TeamwrightError } from "@/lib/base/errors";
import { describeCheck } from "@/lib/config/evals/describe-check";
import { call } from "../../api/call";
import { refetch } from "../../api/queries";
import { randomId } from "../../api/random-id";
import { taskText } from "../../cases/case-content";
import { Callout } from "../../ui/callout";
import { FormDialog } from "../../ui/dialog";
import { DropNotice } from "../../ui/files";
import { formatCount } from "../../ui/format";
import type { Incoming } from "./use-incoming-cases";

export const CASE_FILES = ".csv,.tsv,.txt,.xlsx,.jsonl,.json,.yaml,.yml";
const CASES_SHOWN = 5;
const COLUMNS_SHOWN = 50;
/** A cell shows one line, however long its text is. */
const LINE = 200;

type Reading = AnswerOf<"previewCases">;

export function CasesDropNotice(): ReactNode {
  return (
    <DropNotice
      icon={<FileSpreadsheet />}
      title="Drop to add cases"
      text="CSV, TSV, XLSX, JSONL, or a file of promptfoo's. You see how it was read before anything is added."
    />
  );
}

function Group({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section aria-label={title}>
      <h3 className="mb-1.5 font-medium">{title}</h3>
      {children}
    </section>
  );
}

function Preview({ caseCount, cases, columns, problems, problemCount, leftOutCount, notes }: Reading): ReactNode {
  return (
    <>
      {notes.length > 0 && <Callout tone="info">{notes.join(" ")}</Callout>}
      <Group title="Columns">
        <ul className="flex flex-wrap gap-1.5 text-sm">
          {columns.slice(0, COLUMNS_SHOWN).map(({ name, readAs }) => (
            <li key={name} className="flex max-w-full items-center gap-1.5 rounded-md border bg-subtle px-2 py-0.75">
              <span className="truncate font-mono">{name}</span>
              <ArrowRight className="text-faint" />
              <span className={readAs ? "truncate" : "text-warning"}>{readAs ?? "Ignored"}</span>
            </li>
          ))}
          {columns.length > COLUMNS_SHOWN && <li>and {formatCount(columns.length - COLUMNS_SHOWN, "other")}</li>}
        </ul>
      </Group>
      <Group title={caseCount > CASES_SHOWN ? `The first ${CASES_SHOWN} cases` : "Cases"}>
        <ul className="divide-y rounded-lg border">
          {cases.slice(0, CASES_SHOWN).map(({ task, checks }, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the list never changes
            <li key={index} className="grid grid-cols-2 gap-3 px-2.5 py-1.5 *:truncate">
              <span>{taskText(task)?.slice(0, LINE)}</span>
              <span className="text-muted">{checks.map(describeCheck).join(" · ").slice(0, LINE) || "No check"}</span>
            </li>
          ))}
        </ul>
      </Group>
      {problemCount > 0 && (
        <Callout tone="warning">
          <p className="font-medium">
            {formatCount(problemCount, "problem")}
            {leftOutCount > 0 && `, and ${formatCount(leftOutCount, "row")} left out`}
          </p>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
          <ul tabIndex={0} aria-label="Problems" className="mt-1 grid max-h-36 gap-1 overflow-y-auto">
            {problems.map(({ row, message }) => (
              <li key={`${row} ${message}`}>{message}</li>
            ))}
            {problemCount > problems.length && <li>And {formatCount(problemCount - problems.length, "other")}.</li>}
          </ul>
        </Callout>
      )}
    </>
  );
}

interface ImportDialogProps extends Incoming {
  teamId: string;
  /** Without one, the cases get a new set. */
  setId?: string;
  onAdded(setId: string): unknown;
  onClose(): void;
}

/** Shows how a file was read, and adds its cases only when the user agrees. */
export function ImportDialog({ teamId, setId, file, name, onAdded, onClose }: ImportDialogProps): ReactNode {
  const [idempotencyKey] = useState(randomId);
  const { data, error } = useQuery({
    queryKey: ["previewCases", idempotencyKey],
    async queryFn({ signal }) {
      const outcome = await call("previewCases", { id: teamId, name }, { file, signal });
      if (outcome.error) throw new TeamwrightError(outcome.error.code, outcome.error.message);
      return outcome.value;
    },
  });

  async function add(): Promise<Failure | undefined> {
    const setName =
      name
        ?.replace(/\.\w+$/, "")
        .slice(0, 200)
        .trim() || "Pasted cases";
    const set = setId
      ? { value: { id: setId }, error: undefined }
      : await call("createTestSet", { id: teamId, name: setName }, { idempotencyKey });
    if (set.error) return set.error;
    const added = await call("importCases", { id: set.value.id, name }, { file, idempotencyKey });
    await refetch("listTestSets");
    if (added.error) return added.error;
    await onAdded(set.value.id);
    toast.success(`Added ${formatCount(added.value.caseCount, "case")}.`);
    return undefined;
  }

  return (
    <FormDialog
      isWide
      title={name ? `Add cases from ${name}` : "Add the pasted rows"}
      description="Nothing has been added yet. See that it was read as you meant it."
      action={data ? `Add ${formatCount(data.caseCount, "case")}` : "Add"}
      isIncomplete={!data}
      onSubmit={add}
      onClose={onClose}
    >
      {data && <Preview {...data} />}
      {error && <Callout tone="error">{error.message}</Callout>}
      {!data && !error && (
        <p aria-busy className="text-muted">
          Reading…
        </p>
      )}
    </FormDialog>
  );
}
