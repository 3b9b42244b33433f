"use client";

import { CircleCheck, KeyRound, LoaderCircle, LogIn } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import type { Outcome } from "@/lib/base/errors";
import { consentItemId } from "@/lib/config/consent/consent";
import type { ConsentItem } from "@/lib/config/consent-item";
import { call } from "../api/call";
import { refetch } from "../api/queries";
import { ReviewDialog } from "../parts/review-dialog";
import { Button } from "../ui/button";
import { SignOutButton } from "./sign-out-button";
import { useSignIns } from "./use-sign-ins";

type Step = { isBusy?: true; problem?: string; consentItems?: ConsentItem[]; url?: string };

const NOT_GIVEN = "Access was refused, or has not been given yet. Press Sign in to try again.";

interface SignInCardProps {
  teamId: string;
  address: string;
  /** The studio reads the stored team, so unsaved edits go first. False if they could not be saved. */
  saveEdits?(): Promise<boolean>;
}

/** Whether the studio is signed in to one MCP server, with the button that changes it. */
export function SignInCard({ teamId, address, saveEdits }: SignInCardProps): ReactNode {
  const signIns = useSignIns();
  const [step, setStep] = useState<Step>({});
  const known = signIns?.find((signIn) => signIn.address === address);
  const isDone = known?.isSignedIn === true && !known.isWanted;
  if (isDone && (step.url || step.problem)) setStep({});

  // The other tab cannot be watched, so the user's return to this one is taken as the end of the attempt.
  useEffect(() => {
    if (!step.url) return;
    async function onReturn(): Promise<void> {
      await refetch("listSignIns");
      setStep((current) => (current === step ? { problem: NOT_GIVEN } : current));
    }
    addEventListener("focus", onReturn);
    return () => removeEventListener("focus", onReturn);
  }, [step]);

  async function ask(allowed: ConsentItem[]): Promise<Outcome<Step>> {
    if (saveEdits && !(await saveEdits()))
      return { value: { problem: "Your latest edits are not saved; settle that, then try again." } };
    const { error } = allowed.length ? await call("allowTeam", { id: teamId, allow: allowed.map(consentItemId) }) : {};
    if (error) return { error };
    const outcome = await call("beginSignIn", { id: teamId, address });
    if (outcome.error) return outcome;
    return { value: "permits" in outcome.value ? { consentItems: outcome.value.permits } : outcome.value };
  }

  async function signIn(allowed: ConsentItem[] = []): Promise<void> {
    setStep({ isBusy: true });
    const { value, error } = await ask(allowed);
    setStep(value ?? { problem: error.message });
    // A browser blocks this if the answer came long after the click. The link below is for that.
    if (value?.url) window.open(value.url, "_blank", "noopener,noreferrer");
  }

  const { host } = new URL(address);
  const title = isDone ? "Signed in" : known?.isWanted ? "Sign-in needed" : "Not signed in";
  return (
    <section
      aria-label={`Sign-in to ${host}`}
      className="grid grid-cols-1 gap-2 rounded-lg border bg-subtle px-3 py-2.5"
    >
      <div className="flex items-center gap-2.5">
        {isDone ? <CircleCheck className="text-(--agent-1)" /> : <KeyRound className="text-muted" />}
        <div className="min-w-0 grow" aria-live="polite">
          <p className="font-medium">{signIns ? title : "Sign-in"}</p>
          <p className="truncate text-muted text-sm">{known ? host : "If the server asks"}</p>
        </div>
        {isDone ? (
          <SignOutButton id={known.id} onDone={() => refetch("listSignIns")} />
        ) : (
          <Button variant={known ? "primary" : "secondary"} disabled={!signIns || step.isBusy} onClick={() => signIn()}>
            {step.isBusy ? <LoaderCircle className="animate-spin" /> : <LogIn />} Sign in
          </Button>
        )}
      </div>
      {step.url && (
        <p className="text-muted text-sm">
          Finish in the new tab. If none opened,{" "}
          <a href={step.url} target="_blank" rel="noreferrer" className="text-ink underline">
            open the sign-in page
          </a>
          .
        </p>
      )}
      {step.problem && (
        <p role="alert" className="text-danger text-sm wrap-anywhere">
          {step.problem}
        </p>
      )}
      {step.consentItems && (
        <ReviewDialog
          consentItems={step.consentItems}
          action="Allow and sign in"
          onAllow={() => signIn(step.consentItems)}
          onClose={() => setStep({})}
        />
      )}
    </section>
  );
}
