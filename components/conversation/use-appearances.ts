import type { Component } from "@/lib/config/component";
import { type AppearanceLookup, appearancesOf } from "../parts/appearance";
import { useConversation } from "./store";

const lookups = new WeakMap<Component, AppearanceLookup>();

/** The appearances of the team at hand, worked out once per version of its document. */
export function useAppearances(): AppearanceLookup {
  const team = useConversation((state) => state.team);
  if (!team) return appearancesOf(undefined);
  const appearanceOf = lookups.get(team) ?? appearancesOf(team);
  lookups.set(team, appearanceOf);
  return appearanceOf;
}
