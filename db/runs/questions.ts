import { and, eq, isNull, lte, sql } from "drizzle-orm";
import type { Answer } from "@/lib/protocol/run-events";
import type { Database, Transaction } from "../database";
import { questions, runs } from "../schema/runs";
import { prepared } from "../statements";
import { type RunKey, requeueIfWaiting } from "./runs";

/** False when it already has an answer. */
export async function answerQuestion(
  database: Database,
  { runId, sessionId, id }: RunKey & { id: string },
  answer: Answer,
): Promise<boolean> {
  return database.write(sessionId, async (transaction) => {
    const answered = await transaction
      .update(questions)
      .set({ answer: JSON.stringify(answer), deadline: null })
      .where(and(eq(questions.runId, runId), eq(questions.id, id), isNull(questions.answer)))
      .returning({ id: questions.id })
      .get();
    if (answered) await requeueIfWaiting(transaction, runId);
    return answered !== undefined;
  });
}

const overdue = prepared((builder) =>
  builder
    .select({ runId: questions.runId, sessionId: runs.sessionId, id: questions.id })
    .from(questions)
    .innerJoin(runs, eq(runs.id, questions.runId))
    .where(lte(questions.deadline, sql.placeholder("now")))
    .prepare(),
);

export async function listOverdueQuestions(database: Database): Promise<(RunKey & { id: string })[]> {
  return database.query((builder) => overdue(builder).all({ now: Date.now() }));
}

const ofRun = prepared((builder) =>
  builder
    .select()
    .from(questions)
    .where(eq(questions.runId, sql.placeholder("runId")))
    .prepare(),
);

export async function answersOf(transaction: Transaction, runId: string): Promise<Map<string, Answer>> {
  const rows = await ofRun(transaction).all({ runId });
  return new Map(rows.flatMap(({ id, answer }) => (answer === null ? [] : [[id, JSON.parse(answer)]])));
}

/** By the id of their question. */
export async function listAnswers(database: Database, runId: string): Promise<Map<string, Answer>> {
  return database.query((builder) => answersOf(builder, runId));
}
