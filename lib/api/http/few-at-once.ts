// Each read holds its own copy of a run or a session while it builds its answer, and on PostgreSQL reads overlap.
import pLimit, { type LimitFunction } from "p-limit";

const AT_ONCE = 2;

const queues = new Map<string, { limit: LimitFunction; length: number }>();

/** Reads of one address wait for one another. Each begins after it was asked for, so it misses no earlier write. */
export async function fewAtOnce<Answer>(address: string, read: () => Promise<Answer>): Promise<Answer> {
  const queue = queues.get(address) ?? { limit: pLimit(AT_ONCE), length: 0 };
  queues.set(address, queue);
  queue.length++;
  try {
    return await queue.limit(read);
  } finally {
    if (!--queue.length) queues.delete(address);
  }
}
