"use client";

import { type ReactNode, useTransition } from "react";
import { call, reported } from "../api/call";
import { Button } from "../ui/button";

export function SignOutButton({ id, onDone }: { id: string; onDone(): unknown }): ReactNode {
  const [isBusy, startWork] = useTransition();
  const signOut = (): void =>
    startWork(async () => {
      await reported(call("signOut", { id }));
      await onDone();
    });
  return (
    <Button disabled={isBusy} onClick={signOut}>
      Sign out
    </Button>
  );
}
