import type { Database } from "@/db/database";
import { addHabit, listHabits } from "@/db/habits";
import type { HabitStore } from "@/lib/models/habit-store";

export function habitsInDatabase(database: Database): HabitStore {
  return {
    recall: (address) => listHabits(database, address),
    remember: (learnt) => addHabit(database, learnt),
  };
}
