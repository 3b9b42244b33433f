"use client";

import type { ReactNode } from "react";
import { isSignInRequest, signInServersIn } from "@/lib/config/connections/mcp-sign-in";
import { type LiveRun, signInRequestsOf } from "../../conversation/run-state";
import { useConversation } from "../../conversation/store";
import { SignInCard } from "../../tools/sign-in-card";

/** A card for each of the team's MCP servers that has asked this run for a sign-in. */
export function WantedSignIns({ run }: { run: LiveRun }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const team = useConversation((state) => state.team);
  const errors = signInRequestsOf(run);
  if (!team || !errors.length) return null;
  const addresses = [...new Set(signInServersIn(team).map(({ address }) => address))];
  return addresses
    .filter((address) => errors.some((error) => isSignInRequest(error, address)))
    .map((address) => (
      <div key={address} className="pt-2.5">
        <SignInCard teamId={teamId} address={address} />
      </div>
    ));
}
