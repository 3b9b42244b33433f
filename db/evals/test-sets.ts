import { and, asc, count, eq, inArray, isNotNull, max, sql } from "drizzle-orm";
import { TeamwrightError } from "@/lib/base/errors";
import { type DeletedCase, type ListedCase, MAX_CASES, type TestSet } from "@/lib/config/evals/evaluation";
import type { TestCase } from "@/lib/config/evals/test-case";
import type { Database, Transaction } from "../database";
import { type Page, type PageRequest, toPage } from "../paging";
import { testCases, testSets } from "../schema/evals";
import { inBatches, inserter } from "../statements";

/** Starting an evaluation copies a set in one transaction. */
const MAX_SET_BYTES = 50 * 2 ** 20;

export interface StoredCase {
  id: string;
  case: TestCase;
  /** Where a deleted case stood. Without it, a case is added at the end. */
  position?: number;
}

interface CaseColumns {
  content: string;
  state: string | null;
}

export function caseColumns({ state, ...content }: TestCase): CaseColumns {
  return { content: JSON.stringify(content), state: state ? JSON.stringify(state) : null };
}

export function readCase({ content, state }: CaseColumns): TestCase {
  return { ...JSON.parse(content), ...(state && { state: JSON.parse(state) }) };
}

function selectSets(builder: Transaction) {
  return builder
    .select({ id: testSets.id, teamId: testSets.teamId, name: testSets.name, caseCount: count(testCases.setId) })
    .from(testSets)
    .leftJoin(testCases, eq(testCases.setId, testSets.id))
    .groupBy(testSets.id);
}

/** Oldest first. */
export function listSets(database: Database, teamId: string): Promise<TestSet[]> {
  return database.query((builder) =>
    selectSets(builder).where(eq(testSets.teamId, teamId)).orderBy(asc(testSets.createdAt), asc(testSets.id)).all(),
  );
}

export function findSet(database: Database, id: string): Promise<TestSet | undefined> {
  return database.query((builder) => selectSets(builder).where(eq(testSets.id, id)).get());
}

const insertCaseRows = inserter(testCases, ["id", "setId", "position", "content", "state"]);

async function assertSetFits(transaction: Transaction, setId: string): Promise<void> {
  const bytes = sql`sum(octet_length(${testCases.content}) + coalesce(octet_length(${testCases.state}), 0))`;
  const size = await transaction
    .select({ cases: count(), bytes: bytes.mapWith(Number) })
    .from(testCases)
    .where(eq(testCases.setId, setId))
    .get();
  if (!size || (size.cases <= MAX_CASES && size.bytes <= MAX_SET_BYTES)) return;
  const most = size.cases > MAX_CASES ? `${MAX_CASES.toLocaleString("en-US")} cases` : `${MAX_SET_BYTES / 2 ** 20} MB`;
  throw new TeamwrightError("too_large", `A test set holds at most ${most}, so nothing was stored; use a second set.`);
}

async function appendCases(transaction: Transaction, setId: string, cases: StoredCase[]): Promise<void> {
  const last = await transaction
    .select({ position: max(testCases.position) })
    .from(testCases)
    .where(eq(testCases.setId, setId))
    .get();
  const first = (last?.position ?? 0) + 1;
  const rows = cases.map((one, index) => ({
    id: one.id,
    setId,
    position: one.position ?? first + index,
    ...caseColumns(one.case),
  }));
  await insertCaseRows(transaction, rows);
  await assertSetFits(transaction, setId);
}

/** It does nothing if the id is taken. */
export function insertSet(database: Database, set: Omit<TestSet, "caseCount">, cases: StoredCase[]): Promise<void> {
  return database.write(set.id, async (transaction) => {
    const row = { ...set, createdAt: Date.now() };
    const added = await transaction.insert(testSets).values(row).onConflictDoNothing().returning().all();
    if (added.length) await appendCases(transaction, set.id, cases);
  });
}

/** All are stored or none. One whose id is taken is left out. */
export function insertCases(database: Database, setId: string, cases: StoredCase[]): Promise<void> {
  return database.write(setId, (transaction) => appendCases(transaction, setId, cases));
}

export async function renameSet(database: Database, id: string, name: string): Promise<void> {
  await database.write(id, (transaction) =>
    transaction.update(testSets).set({ name }).where(eq(testSets.id, id)).run(),
  );
}

export async function deleteSet(database: Database, id: string): Promise<void> {
  await database.write(id, (transaction) => transaction.delete(testSets).where(eq(testSets.id, id)).run());
}

/** In the set's order. A cursor's `time` is a position. */
export async function listCases(database: Database, setId: string, page: PageRequest): Promise<Page<ListedCase>> {
  const { id, position, content, state } = testCases;
  const rows = await database.query((builder) =>
    builder
      .select({ id, position, content, hasState: sql`case when ${isNotNull(state)} then 1 else 0 end`.mapWith(Number) })
      .from(testCases)
      .where(
        and(
          eq(testCases.setId, setId),
          page.after && sql`(${position}, ${id}) > (${page.after.time}, ${page.after.id})`,
        ),
      )
      .orderBy(asc(position), asc(id))
      .limit(page.limit + 1)
      .all(),
  );
  const { items, next } = toPage(rows, page, (row) => ({ time: row.position, id: row.id }));
  return { items: items.map((row) => ({ id: row.id, case: JSON.parse(row.content), hasState: !!row.hasState })), next };
}

/** Every case with its state, as of one moment. */
export async function readAllCases(database: Database, setId: string): Promise<StoredCase[]> {
  const rows = await database.query((builder) =>
    builder
      .select()
      .from(testCases)
      .where(eq(testCases.setId, setId))
      .orderBy(asc(testCases.position), asc(testCases.id))
      .all(),
  );
  return rows.map((row) => ({ id: row.id, case: readCase(row) }));
}

const isCase = (setId: string, id: string) => and(eq(testCases.setId, setId), eq(testCases.id, id));

export async function findCase(database: Database, setId: string, id: string): Promise<TestCase | undefined> {
  const row = await database.query((builder) => builder.select().from(testCases).where(isCase(setId, id)).get());
  return row && readCase(row);
}

/** Undefined if there is no such case. */
export function updateCase(
  database: Database,
  { setId, id }: { setId: string; id: string },
  change: (stored: TestCase) => TestCase,
): Promise<TestCase | undefined> {
  return database.write(setId, async (transaction) => {
    const row = await transaction.select().from(testCases).where(isCase(setId, id)).get();
    if (!row) return undefined;
    const changed = change(readCase(row));
    await transaction.update(testCases).set(caseColumns(changed)).where(isCase(setId, id)).run();
    await assertSetFits(transaction, setId);
    return changed;
  });
}

/** Gives back what it has deleted. */
export function deleteCases(database: Database, setId: string, ids: string[]): Promise<DeletedCase[]> {
  return database.write(setId, async (transaction) => {
    const deleted: DeletedCase[] = [];
    for (const batch of inBatches(ids)) {
      const isListed = and(eq(testCases.setId, setId), inArray(testCases.id, batch));
      const rows = await transaction.delete(testCases).where(isListed).returning().all();
      deleted.push(...rows.map((row) => ({ id: row.id, position: row.position, case: readCase(row) })));
    }
    return deleted;
  });
}
