"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { FlaskConical, ScanSearch } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import { operationQuery, useOperation } from "../../../api/queries";
import { Button } from "../../../ui/button";
import { Callout } from "../../../ui/callout";
import type { ForksRequest } from "./forks-dialog";
import { ProofCard } from "./proof-card";
import type { ProofPlace, ProofSubject } from "./subject";
import { Symptoms } from "./symptoms";

const ForksDialog = dynamic(() => import("./forks-dialog").then((module) => module.ForksDialog));

const PROOFS_PER_PAGE = 5;

interface ProofToolsProps {
  subject: ProofSubject;
  place: ProofPlace;
  /** There is something to fix, and a check to tell whether it has been. */
  canStart: boolean;
}

/** A conversation's symptoms, the buttons that fork it, and the proofs and searches so far. */
export function ProofTools({ subject, place, canStart }: ProofToolsProps): ReactNode {
  const [request, setRequest] = useState<ForksRequest>();
  const [limit, setLimit] = useState(PROOFS_PER_PAGE);
  const { data: diagnosis, error } = useOperation("getDiagnosis", { id: subject.id });
  const { data: proofs } = useQuery({
    ...operationQuery("listProofs", { id: place.sessionId, limit }),
    refetchOnWindowFocus: true,
    placeholderData: keepPreviousData,
  });
  const hasSteps = Boolean(diagnosis?.steps.length);
  return (
    <>
      {error && <Callout tone="error">{error.message}</Callout>}
      {diagnosis && <Symptoms diagnosis={diagnosis} place={place} />}
      {hasSteps && (canStart || !place.tried) && (
        <div className="flex flex-wrap gap-2">
          <Button disabled={!canStart} onClick={() => setRequest({ kind: "proof", subject })}>
            <FlaskConical /> Prove a fix
          </Button>
          <Button disabled={!canStart} onClick={() => setRequest({ kind: "search", subject })}>
            <ScanSearch /> Find where it went wrong
          </Button>
        </div>
      )}
      {proofs?.items.map((id) => (
        <ProofCard key={id} id={id} place={place} onOpen={setRequest} />
      ))}
      {proofs?.next && <Button onClick={() => setLimit(limit + PROOFS_PER_PAGE)}>Show earlier ones</Button>}
      {request && <ForksDialog request={request} onClose={() => setRequest(undefined)} />}
    </>
  );
}
