"use client";

import type { ReactNode } from "react";
import { searchPoints, stepName } from "@/lib/config/evals/fork-points";
import { type Change, type Diagnosis, MAX_SEARCH_POINTS } from "@/lib/config/evals/proof";
import { useOperation } from "../../../api/queries";
import { Callout } from "../../../ui/callout";
import { Dialog } from "../../../ui/dialog";
import { ForksForm } from "./forks-form";
import { ProveForm } from "./prove-form";
import type { ProofSubject } from "./subject";

type SearchRange = { from?: number; to?: number };

export type ForksRequest = { subject: ProofSubject } & (
  | { kind: "proof"; step?: number; change?: Change }
  | { kind: "search"; range?: SearchRange }
);

const WORDS = {
  proof: {
    title: "Prove a fix",
    description: "The run is forked several times with your change and as often without it, and each fork is checked.",
  },
  search: {
    title: "Find where it went wrong",
    description: "The run is forked after each step, with no change. Where the forks stop passing, it went wrong.",
  },
};

interface SearchFormProps {
  subject: ProofSubject;
  diagnosis: Diagnosis;
  range: SearchRange | undefined;
  onClose(): void;
}

function SearchForm({ subject, diagnosis, range, onClose }: SearchFormProps): ReactNode {
  const points = searchPoints(diagnosis.steps, range?.from, range?.to);
  const [first = 0, last = 0] = [points[0], points.at(-1)];
  return (
    <ForksForm
      diagnosis={diagnosis}
      points={points}
      repeatsLabel="Forks at each step"
      action="Start the search"
      start={(callOnce, settings) => callOnce("startSearch", { ...subject, ...range, ...settings })}
      onClose={onClose}
    >
      <p>
        It forks at {points.length} points, from after {stepName(first)} to after {stepName(last)}.
        {points.length === MAX_SEARCH_POINTS && " If it finds a range of steps, you can then search within that."}
      </p>
    </ForksForm>
  );
}

export function ForksDialog({ request, onClose }: { request: ForksRequest; onClose(): void }): ReactNode {
  const { kind, subject } = request;
  const { data: diagnosis, error } = useOperation("getDiagnosis", subject);
  const pinned = useOperation("getRunTeam", { id: subject.id });
  const failure = error ?? pinned.error;
  const shared = diagnosis && { subject, diagnosis, onClose };
  return (
    <Dialog isWide={kind === "proof"} {...WORDS[kind]} onClose={onClose}>
      {shared && pinned.data ? (
        kind === "proof" ? (
          <ProveForm {...shared} team={pinned.data.component} initial={request} />
        ) : (
          <SearchForm {...shared} range={request.range} />
        )
      ) : failure ? (
        <Callout tone="error">{failure.message}</Callout>
      ) : (
        <p className="grid h-36 place-items-center text-muted">Loading the run…</p>
      )}
    </Dialog>
  );
}
