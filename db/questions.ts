import { and, eq, isNull, lte } from "drizzle-orm";
import type { Answer } from "@/lib/config/run-events";
import { type Database, type Transaction, write } from "./database";
import { requeueIfWaiting } from "./runs";
import { questions } from "./schema/runs";

function storeAnswer(transaction: Transaction, { runId, id }: { runId: string; id: string }, answer: Answer): boolean {
  const { changes } = transaction
    .update(questions)
    .set({ answer: JSON.stringify(answer), deadline: null })
    .where(and(eq(questions.runId, runId), eq(questions.id, id), isNull(questions.answer)))
    .run();
  if (changes) requeueIfWaiting(transaction, runId);
  return changes > 0;
}

/** False when it already has an answer. */
export async function answerQuestion(
  database: Database,
  question: { runId: string; id: string },
  answer: Answer,
): Promise<boolean> {
  return write(database, (transaction) => storeAnswer(transaction, question, answer));
}

export async function timeOutQuestions(database: Database, now: number): Promise<void> {
  const overdue = database.select().from(questions).where(lte(questions.deadline, now)).all();
  if (!overdue.length) return;
  write(database, (transaction) => {
    for (const question of overdue) storeAnswer(transaction, question, { timedOut: true });
  });
}

export function answersOf(transaction: Transaction, runId: string): Map<string, Answer> {
  const rows = transaction.select().from(questions).where(eq(questions.runId, runId)).all();
  return new Map(rows.flatMap(({ id, answer }) => (answer === null ? [] : [[id, JSON.parse(answer)]])));
}

/** By the id of their question. */
export async function listAnswers(database: Database, runId: string): Promise<Map<string, Answer>> {
  return answersOf(database, runId);
}
