"use client";

import { ShieldCheck } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useConversation } from "../conversation/store";
import { Callout } from "../ui/callout";

export function ProtectionNotice(): ReactNode {
  if (!useConversation(({ session }) => session?.isProtected)) return null;
  return (
    <p className="flex gap-2 px-1 text-muted text-sm">
      <ShieldCheck className="mt-0.5 text-accent-ink" />
      <span>
        <span className="font-medium text-ink">This session is protected.</span> Tools that may act on the world are not
        called. Start a new session to use them.
      </span>
    </p>
  );
}

/** It stands in place of the composer. */
export function TryNotice({ teamId }: { teamId: string }): ReactNode {
  return (
    <Callout tone="info">
      This is a try of an evaluation, so it stays as it is. To go on from a message, fork it; the fork is protected too.{" "}
      <Link href={`/teams/${teamId}/evaluate`} prefetch={false} className="font-medium text-accent-ink underline">
        Open Evaluate
      </Link>
    </Callout>
  );
}
