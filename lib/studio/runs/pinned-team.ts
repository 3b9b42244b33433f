import type { Team } from "@/db/teams/teams";
import { type Caller, requirePermission } from "@/lib/auth/caller";
import { importComponent } from "@/lib/config/io/import";
import { grantFor, grantForEdit } from "../teams/team-consent";
import type { TeamService } from "../teams/team-service";

/** A team's document that runs use without its being stored as a team. It is plain JSON, and holds no secret. */
export type PinnedTeam = Pick<Team, "component" | "consent" | "revision">;

export interface TeamToPin {
  teamId: string;
  /** An earlier version of the team. */
  revision?: number | undefined;
  /** Takes the place of that version's document, with the consent that an edit of the team would have. */
  component?: unknown;
  trust?: boolean | undefined;
  /** A caller that sends it, even empty, edits as the pages do. */
  allow?: string[] | undefined;
}

/** Reads the team once for any number of runs. `RunStarter` still validates and reviews it for each. */
export async function pinTeam(teams: TeamService, wanted: TeamToPin, caller: Caller): Promise<PinnedTeam> {
  const { teamId, revision, trust, allow } = wanted;
  const base = await (revision === undefined ? teams.get(teamId) : teams.atRevision(teamId, revision));
  if (!wanted.component) return { component: base.component, consent: base.consent, revision: base.revision };
  requirePermission(caller, "teams.write");
  const grant = allow && !trust ? grantForEdit(caller) : grantFor(caller, trust);
  return { ...(await teams.derive(base, importComponent(wanted.component).component, grant)), revision: base.revision };
}
