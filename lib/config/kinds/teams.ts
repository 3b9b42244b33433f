import { z } from "zod";
import { participantName } from "../component";
import { componentSchema } from "../fields";
import type { JsonObject } from "../json";
import { defineKind, type Kind, type Reporter } from "../kind";
import { reportDuplicates } from "./names";

/** The turns that one run of a team may take when nothing else would stop it. */
export const TURN_CAP = 30;

const teamShape = {
  participants: z
    .array(componentSchema)
    .min(1, "is empty; add an agent")
    .meta({ title: "Agents", slot: ["agent", "team"] }),
  termination_condition: componentSchema.optional().meta({ title: "Stops when", slot: ["termination"] }),
  max_turns: z
    .int()
    .min(1)
    .optional()
    .meta({
      title: "Turn limit",
      description: `The most turns in one run. With no stop condition either, ${TURN_CAP} applies.`,
    }),
  name: z.string().optional().meta({
    title: "Name in conversations",
    description: "What an outer team calls this one.",
    group: "Advanced",
  }),
  description: z.string().default("A team of agents.").meta({
    title: "What it is for",
    description: "An outer team reads this to decide when to call on it.",
    group: "Advanced",
  }),
  emit_team_events: z.boolean().default(false).meta({ title: "Announce each speaker", group: "Advanced" }),
};

export type TeamConfig = z.output<z.ZodObject<typeof teamShape>>;

function neverStops(config: TeamConfig): boolean {
  return !config.termination_condition && config.max_turns === undefined;
}

function checkTeam(config: TeamConfig, report: Reporter): void {
  const named = config.participants.map((participant, index) => ({
    name: participantName(participant),
    path: ["participants", index, "config", "name"],
  }));
  reportDuplicates(named, "participants", report);
  if (neverStops(config)) {
    const message = `Nothing stops this team, so a run ends after ${TURN_CAP} turns; add a stop condition or set a turn limit (max_turns).`;
    report.warning(["max_turns"], message);
  }
}

function capTurns(config: TeamConfig): JsonObject {
  return neverStops(config) ? { max_turns: TURN_CAP } : {};
}

export const roundRobinTeam = defineKind({
  provider: "autogen_agentchat.teams.RoundRobinGroupChat",
  type: "team",
  label: "Take turns",
  help: "Agents speak one after another, in a fixed order, and each hears the others.",
  icon: "repeat",
  schema: z.object(teamShape),
  starter: { participants: [] },
  check: checkTeam,
  resolve: capTurns,
});

export const kinds: Kind[] = [roundRobinTeam];
