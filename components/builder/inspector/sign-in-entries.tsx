"use client";

import type { ReactNode } from "react";
import type { Component } from "@/lib/config/component";
import { signInServerOf } from "@/lib/config/connections/mcp-sign-in";
import { useConversation } from "../../conversation/store";
import { SignInCard } from "../../tools/sign-in-card";
import { useBuilderAutosave } from "../saving/use-autosave";
import type { Entry } from "./fields/sections";

function ServerSignIn({ address }: { address: string }): ReactNode {
  const autosave = useBuilderAutosave();
  const teamId = useConversation((conversation) => conversation.teamId);
  return <SignInCard teamId={teamId} address={address} saveEdits={() => autosave.flush()} />;
}

/** For an MCP server at an address. */
export function signInEntries(component: Component): Entry[] {
  const address = signInServerOf(component)?.address;
  return address ? [{ key: `sign in to ${address}`, view: <ServerSignIn address={address} /> }] : [];
}
