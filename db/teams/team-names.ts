import { asc, isNull } from "drizzle-orm";
import type { Database } from "../database";
import { teams } from "../schema/teams";

export interface TeamName {
  id: string;
  name: string;
  createdAt: number;
}

/** Oldest first. */
export async function listTeamNames(database: Database): Promise<TeamName[]> {
  const { id, name, createdAt, deletedAt } = teams;
  return database.query((builder) =>
    builder.select({ id, name, createdAt }).from(teams).where(isNull(deletedAt)).orderBy(asc(createdAt), asc(id)).all(),
  );
}
