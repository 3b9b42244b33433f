import { getAt } from "@/lib/base/json";
import type { Component } from "../component";
import { SPEAKERS } from "./places";
import { type SpeakerRule, speakersSchema } from "./rule";

/** A selector team's rules. A list of the wrong shape, which validation reports, gives none. */
export function speakerRulesOf(team: Component): SpeakerRule[] {
  const written = getAt(team, SPEAKERS);
  return (written && speakersSchema.safeParse(written).data) || [];
}
