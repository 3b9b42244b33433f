import { and, count, desc, eq, exists, gt, isNotNull, isNull, lt, or } from "drizzle-orm";
import type { Component } from "@/lib/config/component";
import type { Database, Transaction } from "../database";
import { isVisible } from "../deletion/visibility";
import { type Page, type PageRequest, toPage } from "../paging";
import { runs } from "../schema/runs";
import { sessions } from "../schema/sessions";
import { teamVersions, type VERSION_ORIGINS } from "../schema/teams";
import { readComponent } from "../stored-json";

export type VersionOrigin = (typeof VERSION_ORIGINS)[number];

export interface TeamVersion {
  /** The team's revision when it was saved, which is what a run records. The numbers have gaps. */
  revision: number;
  origin: VersionOrigin;
  savedAt: number;
  runCount: number;
}

export interface NewVersion {
  teamId: string;
  revision: number;
  component: string;
  origin: VersionOrigin;
  savedAt: number;
  editor?: string | undefined;
  /** Whether it may take the place of the version before it, if both are edits of one editor in one burst. */
  mayMerge: boolean;
}

const LONGEST_PAUSE_MS = 2 * 60_000;
const LONGEST_BURST_MS = 10 * 60_000;
/** A run reads its team before it records the revision, so a version outlives its successor's save by this long. */
const GRACE_MS = 20_000;

const { teamId, revision, origin, editor, savedAt, startedAt, supersededAt } = teamVersions;

async function dropSuperseded(transaction: Transaction, now: number): Promise<void> {
  const itsRuns = transaction
    .select({ id: runs.id })
    .from(runs)
    .innerJoin(sessions, eq(sessions.id, runs.sessionId))
    .where(and(eq(sessions.teamId, teamId), eq(runs.teamRevision, revision)));
  await transaction
    .update(teamVersions)
    .set({ supersededAt: null })
    .where(and(isNotNull(supersededAt), exists(itsRuns)))
    .run();
  await transaction
    .delete(teamVersions)
    .where(lt(supersededAt, now - GRACE_MS))
    .run();
}

/** Part of the transaction that saves the team. */
export async function recordVersion(transaction: Transaction, { mayMerge, ...version }: NewVersion): Promise<void> {
  const now = version.savedAt;
  const isInBurst = and(
    eq(teamId, version.teamId),
    eq(revision, version.revision - 1),
    eq(origin, "edited"),
    version.editor === undefined ? isNull(editor) : eq(editor, version.editor),
    gt(savedAt, now - LONGEST_PAUSE_MS),
    gt(startedAt, now - LONGEST_BURST_MS),
  );
  const [merged] = mayMerge
    ? await transaction.update(teamVersions).set({ supersededAt: now }).where(isInBurst).returning({ startedAt }).all()
    : [];
  await transaction
    .insert(teamVersions)
    .values({ ...version, startedAt: merged?.startedAt ?? now })
    .run();
  await dropSuperseded(transaction, now);
}

/** Newest first. A cursor's `id` is a revision. */
export async function listVersions(database: Database, id: string, page: PageRequest): Promise<Page<TeamVersion>> {
  const below = Math.min(Number(page.after?.id) || 0, Number.MAX_SAFE_INTEGER);
  const rows = await database.query((builder) =>
    builder
      .select({ revision, origin, savedAt, runCount: count(runs.id) })
      .from(teamVersions)
      .leftJoin(sessions, and(eq(sessions.teamId, teamId), isVisible, isNull(sessions.evaluationId)))
      .leftJoin(runs, and(eq(runs.sessionId, sessions.id), eq(runs.teamRevision, revision)))
      .where(and(eq(teamId, id), page.after && lt(revision, below)))
      .groupBy(teamId, revision)
      .having(or(isNull(supersededAt), gt(count(runs.id), 0)))
      .orderBy(desc(revision))
      .limit(page.limit + 1)
      .all(),
  );
  return toPage(rows, page, (version) => ({ time: version.savedAt, id: String(version.revision) }));
}

/** Undefined if there is no such version, or it is damaged. */
export async function findVersion(database: Database, id: string, wanted: number): Promise<Component | undefined> {
  const row = await database.query((builder) =>
    builder
      .select({ component: teamVersions.component })
      .from(teamVersions)
      .where(and(eq(teamId, id), eq(revision, wanted)))
      .get(),
  );
  return row && readComponent(row.component);
}
