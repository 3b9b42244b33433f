"use client";

// What the Evaluate tab's frame gives to the page inside it.
import { createContext, type ReactNode, useContext } from "react";
import { createPortal } from "react-dom";
import type { Team } from "../api/answers";

export const FrameContext = createContext<{ team: Team; actions: HTMLElement | null } | null>(null);

/** The draft. `refetch("getTeam")` reads it again. */
export function useEvaluatedTeam(): Team {
  const frame = useContext(FrameContext);
  if (!frame) throw new Error("This component belongs inside the Evaluate tab.");
  return frame.team;
}

/** Puts a page's buttons at the end of the team's header. */
export function HeaderActions({ children }: { children: ReactNode }): ReactNode {
  const actions = useContext(FrameContext)?.actions;
  return actions && createPortal(children, actions);
}
