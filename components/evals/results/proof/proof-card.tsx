"use client";

import { useQuery } from "@tanstack/react-query";
import { Square, Trash2 } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Failure } from "@/lib/base/errors";
import { describeCheck } from "@/lib/config/evals/describe-check";
import { stepName } from "@/lib/config/evals/fork-points";
import { type Fix, MESSAGE_IS_NO_EDIT, type Proof } from "@/lib/config/evals/proof";
import { tallyOf } from "@/lib/config/evals/proof-summary";
import { call } from "../../../api/call";
import { operationQuery, refetch } from "../../../api/queries";
import { WordDifference } from "../../../teams/history/word-difference";
import { Button, IconButton } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import { ConfirmDialog } from "../../../ui/dialog";
import { describeSpending } from "../progress";
import { isUnderWay } from "../use-evaluation";
import { ApplyButton } from "./apply-button";
import { ForkMarks } from "./fork-marks";
import type { ForksRequest } from "./forks-dialog";
import { SearchPlot } from "./search-plot";
import type { ProofPlace } from "./subject";

const POLL_MS = 700;
const MOST_DIFFERENCES = 8;

interface CardProps {
  proof: Proof;
  place: ProofPlace;
  onOpen(request: ForksRequest): void;
}

const subjectOf = ({ runId, checks }: Proof) => ({ id: runId, checks });

function FixCounts({ proof, fix: { differences }, place }: Omit<CardProps, "onOpen"> & { fix: Fix }): ReactNode {
  const sides = proof.groups.map((group, at) => ({ group, name: at ? "With the fix" : "Without" })).toReversed();
  const more = differences.length - MOST_DIFFERENCES;
  return (
    <>
      {differences.slice(0, MOST_DIFFERENCES).map(({ text, words }) => (
        <div key={text}>
          <p className="text-muted text-sm wrap-anywhere">{text}</p>
          {words && <WordDifference {...words} />}
        </div>
      ))}
      {more > 0 && <p className="text-muted text-sm">And {more} more.</p>}
      <div>
        {sides.map(({ group, name }) => (
          <div key={name} className="flex items-center justify-between gap-3">
            <span className="shrink-0">{name}</span>
            <ForkMarks name={name} group={group} place={place} />
          </div>
        ))}
      </div>
    </>
  );
}

function FixActions({ proof, fix, place, onOpen }: CardProps & { fix: Fix }): ReactNode {
  const { step, change, applied } = fix;
  const [without = 0, changed = 0] = proof.groups.map((group) => tallyOf(group).passed);
  const isMessage = change.type === "message";
  return (
    <>
      {isMessage && <p className="text-muted text-sm">{MESSAGE_IS_NO_EDIT}</p>}
      {applied && change.type === "agents" && (
        <p className="text-muted text-sm">It was applied to the draft as version {applied.revision}.</p>
      )}
      <div className="flex flex-wrap gap-2">
        {!isMessage && (
          <ApplyButton proof={proof} fix={fix} place={place} variant={changed > without ? "primary" : undefined} />
        )}
        <Button onClick={() => onOpen({ kind: "proof", subject: subjectOf(proof), step, change })}>Edit</Button>
      </div>
    </>
  );
}

function SearchActions({ proof, onOpen }: CardProps): ReactNode {
  const subject = subjectOf(proof);
  if (!proof.found) return null;
  const { first, last } = proof.found;
  return (
    <div className="flex flex-wrap gap-2">
      <Button variant="primary" onClick={() => onOpen({ kind: "proof", subject, step: first })}>
        Prove a fix from {stepName(first)}
      </Button>
      {last > first && (
        <Button onClick={() => onOpen({ kind: "search", subject, range: { from: first - 1, to: last } })}>
          Search these steps
        </Button>
      )}
    </div>
  );
}

function Running({ proof }: { proof: Proof }): ReactNode {
  const { id, status, finishedTries, totalTries } = proof;
  const [failure, setFailure] = useState<Failure>();
  async function stop(): Promise<void> {
    setFailure((await call("stopEvaluation", { id })).error);
    await refetch("getProof");
  }
  return (
    <>
      <div className="flex items-center justify-between gap-3">
        <p className="text-muted tabular-nums">
          {finishedTries} of {totalTries} forks have ended
        </p>
        <Button disabled={status === "stopping"} onClick={stop}>
          <Square /> {status === "stopping" ? "Stopping…" : "Stop"}
        </Button>
      </div>
      {failure && <Callout tone="error">{failure.message}</Callout>}
    </>
  );
}

function Card(props: CardProps): ReactNode {
  const { proof, place } = props;
  const { id, fix, headline, sentence, stopReason, isScripted, groups, checks } = proof;
  const [isDeleting, setIsDeleting] = useState(false);
  const section = useRef<HTMLElement>(null);
  const [isNew] = useState(isUnderWay(proof));
  const hasEnded = !isUnderWay(proof);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the card grows when its forks have ended
  useEffect(() => {
    if (isNew) section.current?.scrollIntoView({ block: "nearest" });
  }, [isNew, hasEnded]);
  const title = fix ? `A fix, tried from ${stepName(fix.step)}` : "Where it went wrong";
  const firstError = groups.flatMap(({ forks }) => forks).find(({ verdict }) => verdict === "error")?.reason;
  const spent = describeSpending(proof);
  const notes = [
    !place.tried && `Checked: ${checks.map(describeCheck).join(" · ")}`,
    firstError && `First error: ${firstError}`,
    proof.status === "stopped" && stopReason !== "It was stopped." && stopReason,
    isScripted ? "The model is scripted, so this says nothing about a real one." : spent && `The forks took ${spent}.`,
  ];

  async function remove(): Promise<Failure | undefined> {
    const { error } = await call("deleteEvaluation", { id });
    if (error && error.code !== "not_found") return error;
    await refetch("listProofs");
    return undefined;
  }

  return (
    <section ref={section} aria-label={title} className="scroll-mb-4">
      <div className="flex h-7 items-center justify-between">
        <h3 className="font-medium text-muted text-sm">{title}</h3>
        <IconButton label="Delete these forks" className="-mr-1" onClick={() => setIsDeleting(true)}>
          <Trash2 />
        </IconButton>
      </div>
      <div className="grid grid-cols-1 gap-2.5 rounded-xl border p-3">
        {fix ? <FixCounts proof={proof} fix={fix} place={place} /> : <SearchPlot proof={proof} place={place} />}
        <div role="status" className="wrap-anywhere empty:hidden">
          {!isUnderWay(proof) && (
            <>
              <p className="font-medium">{headline}</p>
              <p className="text-muted text-sm">{sentence}</p>
            </>
          )}
        </div>
        {notes.filter(Boolean).map((note) => (
          <p key={`${note}`} className="text-muted text-sm wrap-anywhere">
            {note}
          </p>
        ))}
        {isUnderWay(proof) ? (
          <Running proof={proof} />
        ) : fix ? (
          <FixActions {...props} fix={fix} />
        ) : (
          <SearchActions {...props} />
        )}
      </div>
      {isDeleting && (
        <ConfirmDialog
          title="Delete these forks?"
          description="They go for good, with their counts. The original run and the team stay as they are."
          onConfirm={remove}
          onClose={() => setIsDeleting(false)}
        />
      )}
    </section>
  );
}

/** It is read again while it runs or the studio is down, and when another tab changes something. */
export function ProofCard({ id, ...props }: Omit<CardProps, "proof"> & { id: string }): ReactNode {
  const { data, error } = useQuery({
    ...operationQuery("getProof", { id }),
    refetchOnWindowFocus: true,
    refetchInterval: ({ state: { data, error } }) =>
      (error ? error.code === "unavailable" : data !== undefined && isUnderWay(data)) && POLL_MS,
  });
  if (error?.code === "not_found") return null;
  if (data) return <Card proof={data} {...props} />;
  return error && <Callout tone="error">{error.message}</Callout>;
}
