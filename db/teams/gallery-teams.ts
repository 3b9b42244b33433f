import { and, eq, isNull } from "drizzle-orm";
import type { Component } from "@/lib/config/component";
import type { Consent } from "@/lib/config/consent/consent";
import type { Database } from "../database";
import { origins } from "../schema/origins";
import { teams } from "../schema/teams";
import { conflictOn } from "../statements";
import { insertTeamIn, TEAMS } from "./teams";

/** Adds the team, unless the one that was last added under this key is still there. */
export async function insertTeamOnce(
  database: Database,
  key: string,
  { component, consent }: { component: Component; consent: Consent },
): Promise<{ id: string; isNew: boolean }> {
  return database.write(TEAMS, async (transaction) => {
    const known = await transaction
      .select({ id: teams.id })
      .from(origins)
      .innerJoin(teams, eq(teams.id, origins.id))
      .where(and(eq(origins.key, key), isNull(teams.deletedAt)))
      .get();
    if (known) return { id: known.id, isNew: false };
    const { id } = await insertTeamIn(transaction, component, consent);
    await transaction
      .insert(origins)
      .values({ key, id })
      .onConflictDoUpdate({ target: conflictOn(origins.key), set: { id } })
      .run();
    return { id, isNew: true };
  });
}
