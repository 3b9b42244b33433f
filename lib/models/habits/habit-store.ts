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

/** For one run, which reads each server's habits once, and again after it has learnt one. */
export function recallingOnce(store: HabitStore): HabitStore {
  const recalled = new Map<string, LearntHabit[]>();
  return {
    async recall(address) {
      const learnt = recalled.get(address) ?? (await store.recall(address));
      recalled.set(address, learnt);
      return learnt;
    },
    async remember(learnt) {
      await store.remember(learnt);
      recalled.delete(learnt.address);
    },
  };
}
