// The JSON of each resource. Other programs rely on these names.
import { studio } from "@/lib/studio/current";
import type { Run, Session, Team } from "@/lib/studio/views";

const iso = (time: number): string => new Date(time).toISOString();

export function teamSummary({ id, name, revision, createdAt, updatedAt }: Team): object {
  return { id, name, revision, createdAt: iso(createdAt), updatedAt: iso(updatedAt) };
}

export function teamResource(team: Team): object {
  return { ...teamSummary(team), component: team.component };
}

export function sessionResource(session: Session): object {
  return { ...session, createdAt: iso(session.createdAt), updatedAt: iso(session.updatedAt) };
}

export function runSummary({
  id,
  sessionId,
  status,
  outcome,
  pending,
  createdAt,
  endedAt,
  origin,
  isRetried,
  teamRevision,
}: Run): object {
  return {
    id,
    sessionId,
    status,
    error: outcome?.error?.message ?? null,
    pending,
    origin,
    isRetried,
    teamRevision,
    createdAt: iso(createdAt),
    endedAt: endedAt && iso(endedAt),
  };
}

export async function runResource(id: string): Promise<object> {
  const run = await studio().runs.get(id);
  return { ...runSummary(run), ...(await studio().runs.report(run)) };
}
