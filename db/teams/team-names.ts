import { asc } from "drizzle-orm";
import type { Database } from "../database";
import { teams } from "../schema/teams";

export interface TeamName {
  id: string;
  name: string;
  createdAt: number;
  deletedAt: number | null;
}

/** Oldest first, deleted ones too. */
export async function listTeamNames(database: Database): Promise<TeamName[]> {
  const { id, name, createdAt, deletedAt } = teams;
  return database.query((builder) =>
    builder.select({ id, name, createdAt, deletedAt }).from(teams).orderBy(asc(createdAt), asc(id)).all(),
  );
}
