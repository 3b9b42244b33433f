"use client";

import type { ReactNode } from "react";
import { isSignInRequest, signInServersIn } from "@/lib/config/mcp-sign-in";
import { SignInCard } from "../../sign-in/sign-in-card";
import type { LiveRun } from "../run-state";
import { useConversation } from "../store";

/** A tool call that lacks a sign-in fails by itself, and its run goes on. */
function errorsOf({ events }: LiveRun): string[] {
  return events.flatMap(({ event }) => {
    if (event.type === "ToolCallFinished") return event.is_error ? [event.content] : [];
    return event.type === "RunFinished" && event.error ? [event.error.message] : [];
  });
}

/** A card for each of the team's MCP servers that has asked this run for a sign-in. */
export function WantedSignIns({ run }: { run: LiveRun }): ReactNode {
  const teamId = useConversation((state) => state.teamId);
  const team = useConversation((state) => state.team);
  const errors = errorsOf(run);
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
