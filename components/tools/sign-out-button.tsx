"use client";

import type { ReactNode } from "react";
import { call, reported } from "../api/call";
import { Button } from "../ui/button";

export function SignOutButton({ id, onDone }: { id: string; onDone(): unknown }): ReactNode {
  return <Button onClick={() => reported(call("signOut", { id })).then(() => onDone())}>Sign out</Button>;
}
