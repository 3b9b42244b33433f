/** A habit of one model on a server, or of the whole server when `model` is empty. */
export interface LearntHabit {
  address: string;
  model: string;
  habit: string;
}

export interface HabitStore {
  recall(address: string): Promise<LearntHabit[]>;
  remember(learnt: LearntHabit): Promise<void>;
}

export function habitsInMemory(): HabitStore {
  const all: LearntHabit[] = [];
  return {
    recall: async (address) => all.filter((learnt) => learnt.address === address),
    remember: async (learnt) => void all.push(learnt),
  };
}
