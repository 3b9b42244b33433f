import { eq } from "drizzle-orm";
import type { Database } from "./database";
import { habits } from "./schema/settings";

export type HabitRow = typeof habits.$inferSelect;

export async function listHabits(database: Database, address: string): Promise<HabitRow[]> {
  return database.query((builder) => builder.select().from(habits).where(eq(habits.address, address)).all());
}

export async function addHabit(database: Database, row: HabitRow): Promise<void> {
  await database.query((builder) => builder.insert(habits).values(row).onConflictDoNothing().run());
}
