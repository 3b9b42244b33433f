// The fields and rules that every kind of team has.
import { z } from "zod";
import type { JsonObject } from "@/lib/base/json";
import { participantName } from "../../component";
import { componentSchema } from "../../fields";
import type { Reporter } from "../../kind";
import { reportDuplicates } from "../names";
import { canBeMet } from "./conditions";

/** The turns that one run of a team may take when nothing else would stop it. */
export const TURN_CAP = 30;

export const TEAM_DESCRIPTION = "A team of agents.";

/** The name under which each kind of team saves its own state and sends its own events. */
export const MANAGER_NAMES = {
  roundRobin: "RoundRobinGroupChatManager",
  selector: "SelectorGroupChatManager",
  swarm: "SwarmGroupChatManager",
  graph: "GraphManager",
  magenticOne: "MagenticOneOrchestrator",
};

const participantsSchema = z.array(componentSchema).min(1, "is empty; add an agent");

/** The participants of a team that cannot hold other teams. */
export const agentsSchema = participantsSchema.meta({ title: "Agents", slot: ["agent"] });

export function turnLimitSchema(description: string) {
  return z.int().min(1).optional().meta({ title: "Turn limit", description });
}

export function purposeSchema(fallback: string) {
  return z.string().default(fallback).meta({
    title: "What it is for",
    description: "An outer team reads this to decide when to call on it.",
    group: "Advanced",
  });
}

export const teamSchema = z.object({
  participants: participantsSchema.meta({ title: "Agents", slot: ["agent", "team"] }),
  termination_condition: componentSchema.optional().meta({ title: "Stops when", slot: ["termination"] }),
  max_turns: turnLimitSchema(
    `The most turns in one run. If the team has no stop condition either, the limit is ${TURN_CAP}.`,
  ),
  name: z.string().optional().meta({
    title: "Name in conversations",
    description: "What an outer team calls this one.",
    group: "Advanced",
  }),
  description: purposeSchema(TEAM_DESCRIPTION),
  emit_team_events: z.boolean().default(false).meta({ title: "Announce each speaker", group: "Advanced" }),
});

export type TeamConfig = Omit<z.output<typeof teamSchema>, "emit_team_events"> & { emit_team_events?: boolean };

export function hasNoLimit(config: TeamConfig): boolean {
  return !config.termination_condition && config.max_turns === undefined;
}

export function checkNames(config: TeamConfig, manager: string, report: Reporter): void {
  const named = config.participants.map((participant, index) => ({
    name: participantName(participant),
    path: ["participants", index, "config", "name"],
  }));
  reportDuplicates(named, "participants", report);
  const clash = named.find(({ name }) => name === manager);
  if (clash) report.error(clash.path, `The team keeps its own state under the name “${manager}”; choose another.`);
}

export function neverStops({ termination_condition, max_turns }: TeamConfig): boolean {
  return max_turns === undefined && !(termination_condition && canBeMet(termination_condition));
}

export function warnOfCap(config: TeamConfig, report: Reporter, cause = "Nothing stops this team"): void {
  if (!neverStops(config)) return;
  const message = `${cause}, so a run ends after ${TURN_CAP} turns; add a stop condition or set a turn limit (max_turns).`;
  report.warning(["max_turns"], message);
}

export function capTurns(config: TeamConfig): JsonObject {
  return neverStops(config) ? { max_turns: TURN_CAP } : {};
}
