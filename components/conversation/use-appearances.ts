import type { Component } from "@/lib/config/component";
import { type Cast, castOf } from "../parts/appearance";
import { useConversation } from "./store";

const casts = new WeakMap<Component, Cast>();

/** The looks of the team at hand, worked out once per version of its document. */
export function useCast(): Cast {
  const team = useConversation((state) => state.team);
  if (!team) return castOf(undefined);
  const cast = casts.get(team) ?? castOf(team);
  casts.set(team, cast);
  return cast;
}
