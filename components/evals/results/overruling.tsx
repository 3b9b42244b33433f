"use client";

import { Gavel, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import type { Failure } from "@/lib/base/errors";
import type { TryDetails } from "@/lib/config/evals/evaluation";
import type { TryPlace } from "@/lib/config/evals/verdict-letters";
import { call } from "../../api/call";
import { refetch } from "../../api/queries";
import { Button } from "../../ui/button";
import { FormDialog } from "../../ui/dialog";
import { Labelled, TextArea } from "../../ui/form";
import { formatAge } from "../../ui/format";
import { Segments } from "../../ui/segments";
import { verdictWord } from "./verdict";

type Ruling = "pass" | "fail";

interface OverrulingProps {
  evaluationId: string;
  place: TryPlace;
  details: TryDetails;
}

async function shown(pending: Promise<{ error?: Failure | undefined }>): Promise<Failure | undefined> {
  const { error } = await pending;
  const reads = ["getEvaluation", "listResultRows", "getTry", "listEvaluations"] as const;
  if (!error) await Promise.all(reads.map(refetch));
  return error;
}

function OverruleDialog({ evaluationId, place, details, onClose }: OverrulingProps & { onClose(): void }): ReactNode {
  const [verdict, setVerdict] = useState<Ruling>(details.verdict === "pass" ? "fail" : "pass");
  const [note, setNote] = useState("");
  return (
    <FormDialog
      title="Overrule this verdict"
      description="Your verdict counts in this result and its reports, and is marked as yours. You can take it back."
      action={`Count as ${verdictWord(verdict).toLowerCase()}`}
      onSubmit={() =>
        shown(call("overruleTry", { id: evaluationId, ...place, verdict, note: note.trim() || undefined }))
      }
      onClose={onClose}
    >
      {details.verdict === "error" && (
        <Segments<Ruling> label="Verdict" options={["pass", "fail"]} value={verdict} onChange={setVerdict}>
          {verdictWord}
        </Segments>
      )}
      <Labelled label="Why (optional)">
        {(control) => (
          <TextArea {...control} dir="auto" value={note} onChange={({ target }) => setNote(target.value)} />
        )}
      </Labelled>
    </FormDialog>
  );
}

/** One button for both, so that it keeps the focus. */
export function OverruleButton(props: OverrulingProps): ReactNode {
  const { evaluationId, place, details } = props;
  const [isOpen, setIsOpen] = useState(false);
  async function takeBack(): Promise<void> {
    const error = await shown(call("overruleTry", { id: evaluationId, ...place, verdict: null }));
    if (error) toast.error(error.message);
  }
  return (
    <>
      <Button variant="ghost" className="-mr-2" onClick={details.overruling ? takeBack : () => setIsOpen(true)}>
        {details.overruling ? <Undo2 /> : <Gavel />} {details.overruling ? "Take back" : "Overrule"}
      </Button>
      {isOpen && <OverruleDialog {...props} onClose={() => setIsOpen(false)} />}
    </>
  );
}

export function OverrulingNote({ details: { overruling } }: { details: TryDetails }): ReactNode {
  if (!overruling) return null;
  return (
    <div className="mb-2 rounded-lg border bg-subtle px-3 py-2">
      <p>
        A person counted this try as {verdictWord(overruling.verdict).toLowerCase()}, {formatAge(overruling.at)}.
      </p>
      <p dir="auto" className="whitespace-pre-wrap text-muted text-sm wrap-anywhere">
        {overruling.note}
      </p>
    </div>
  );
}
