"use client";

import { type ReactNode, useTransition } from "react";
import { Button } from "../ui/button";
import { fetchOutcome, reported } from "../ui/call-server";

export function SignOutButton({ id, onDone }: { id: string; onDone(): unknown }): ReactNode {
  const [isBusy, startWork] = useTransition();
  const signOut = (): void =>
    startWork(async () => {
      await reported(fetchOutcome(`/api/sign-ins/${id}`, { method: "DELETE" }));
      await onDone();
    });
  return (
    <Button disabled={isBusy} onClick={signOut}>
      Sign out
    </Button>
  );
}
