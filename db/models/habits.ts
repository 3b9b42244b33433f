import { eq, sql } from "drizzle-orm";
import type { Database } from "../database";
import { habits } from "../schema/settings";
import { prepared } from "../statements";

export type HabitRow = typeof habits.$inferSelect;

const atAddress = prepared((builder) =>
  builder
    .select()
    .from(habits)
    .where(eq(habits.address, sql.placeholder("address")))
    .prepare(),
);

export async function listHabits(database: Database, address: string): Promise<HabitRow[]> {
  return database.query((builder) => atAddress(builder).all({ address }));
}

export async function addHabit(database: Database, row: HabitRow): Promise<void> {
  await database.query((builder) => builder.insert(habits).values(row).onConflictDoNothing().run());
}
