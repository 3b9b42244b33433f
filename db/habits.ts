import { eq } from "drizzle-orm";
import type { Database } from "./database";
import { habits } from "./schema/settings";

export type HabitRow = typeof habits.$inferSelect;

export async function listHabits(database: Database, address: string): Promise<HabitRow[]> {
  return database.select().from(habits).where(eq(habits.address, address)).all();
}

export async function addHabit(database: Database, row: HabitRow): Promise<void> {
  database.insert(habits).values(row).onConflictDoNothing().run();
}
