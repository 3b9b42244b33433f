"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import type { Failure, Outcome } from "@/lib/base/errors";
import { consentItemId } from "@/lib/config/consent/consent";
import type { Refusal } from "@/lib/config/consent/consent-required";
import type { ConsentItem } from "@/lib/config/consent-item";
import type { call } from "../../api/call";
import { createCallOnce } from "../../conversation/call-once";
import { ReviewDialog } from "../../parts/review-dialog";

/** Starts something with `callOnce`, given the ids of the consent items that the user has allowed, and says which page shows it, if not this one. */
type Start = (callOnce: typeof call, allow: string[]) => Promise<Outcome<{ href?: string }, Refusal>>;

interface Launch {
  launch(): void;
  /** Until the page has changed. */
  isBusy: boolean;
  failure: Failure | undefined;
  /** The dialog that asks for consent, while it is wanted. */
  review: ReactNode;
}

/** Starts a run and goes to it, asking first for whatever consent it lacks. */
export function useLaunch(start: Start): Launch {
  const router = useRouter();
  const [callOnce] = useState(createCallOnce);
  const [isBusy, startWork] = useTransition();
  const [failure, setFailure] = useState<Failure>();
  const [asked, setAsked] = useState<{ consentItems: ConsentItem[]; allowed: string[] }>();

  function attempt(allowed: string[]): void {
    setAsked(undefined);
    startWork(async () => {
      const { value, error } = await start(callOnce, allowed);
      setFailure(error?.review ? undefined : error);
      if (error?.review) setAsked({ consentItems: error.review, allowed });
      const href = value?.href;
      if (href) startWork(() => router.push(href));
    });
  }

  const review = asked && (
    <ReviewDialog
      consentItems={asked.consentItems}
      onAllow={() => attempt([...asked.allowed, ...asked.consentItems.map(consentItemId)])}
      onClose={() => setAsked(undefined)}
    />
  );
  return { launch: () => isBusy || attempt([]), isBusy, failure, review };
}
