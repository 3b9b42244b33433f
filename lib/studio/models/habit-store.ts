import type { Database } from "@/db/database";
import { addHabit, listHabits } from "@/db/models/habits";
import type { HabitStore } from "@/lib/models/habits/habit-store";
import { skipIfUnavailable } from "@/lib/runs/background";

export function habitsInDatabase(database: Database): HabitStore {
  return {
    recall: (address) => listHabits(database, address),
    // A reply is in hand by then, and must not be lost over what the next run can learn again.
    remember: (learnt) => addHabit(database, learnt).catch(skipIfUnavailable),
  };
}
