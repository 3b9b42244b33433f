import pLimit, { type LimitFunction } from "p-limit";

/** As `pLimit`, with a queue for each key. A key is forgotten when its work has ended. */
export function limitByKey(atOnce: number): <Value>(key: string, work: () => Promise<Value>) => Promise<Value> {
  const queues = new Map<string, { limit: LimitFunction; length: number }>();
  return async (key, work) => {
    const queue = queues.get(key) ?? { limit: pLimit(atOnce), length: 0 };
    queues.set(key, queue);
    queue.length++;
    try {
      return await queue.limit(work);
    } finally {
      if (!--queue.length) queues.delete(key);
    }
  };
}
