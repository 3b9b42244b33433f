// The stored documents that can name a secret. Each is read a few rows at a time, since there may be many.
import { and, asc, eq, gt, like, or } from "drizzle-orm";
import { getAt } from "@/lib/base/json";
import type { Database } from "../database";
import { unpack } from "../runs/texts";
import { runs } from "../schema/runs";
import { teams, teamVersions } from "../schema/teams";
import { readJson } from "../stored-json";

const DOCUMENTS_AT_ONCE = 20;
const RUNS_AT_ONCE = 500;

export interface TeamText {
  id: string;
  name: string;
  text: string;
}

async function* paged<Row>(readAfter: (last: Row | undefined) => Promise<Row[]>): AsyncGenerator<Row> {
  for (let rows = await readAfter(undefined); rows.length; rows = await readAfter(rows.at(-1))) yield* rows;
}

/** Deleted and damaged ones too. */
export function teamTexts(database: Database): AsyncGenerator<TeamText & { deletedAt: number | null }> {
  const { id, name, component: text, deletedAt } = teams;
  return paged((last) =>
    database.query((builder) =>
      builder
        .select({ id, name, text, deletedAt })
        .from(teams)
        .where(last && gt(id, last.id))
        .orderBy(asc(id))
        .limit(DOCUMENTS_AT_ONCE)
        .all(),
    ),
  );
}

/** The versions that may hold one of the `words`. */
export function versionTexts(database: Database, words: string[]): AsyncGenerator<TeamText & { revision: number }> {
  const { teamId: id, revision, component: text } = teamVersions;
  return paged((last) =>
    database.query((builder) =>
      builder
        .select({ id, name: teams.name, text, revision })
        .from(teamVersions)
        .innerJoin(teams, eq(teams.id, id))
        .where(
          and(
            last && or(gt(id, last.id), and(eq(id, last.id), gt(revision, last.revision))),
            or(...words.map((word) => like(text, `%${word}%`))),
          ),
        )
        .orderBy(asc(id), asc(revision))
        .limit(DOCUMENTS_AT_ONCE)
        .all(),
    ),
  );
}

/** For each run, the teams that it has pinned, with those that a fork replays: packed, and so the same text in any session. */
export async function* pinnedTeams(database: Database): AsyncGenerator<{ packed: string; read(): Promise<string> }> {
  const { id, sessionId, input } = runs;
  const rows = paged<{ id: string; sessionId: string; input: string }>((last) =>
    database.query((builder) =>
      builder
        .select({ id, sessionId, input })
        .from(runs)
        .where(last && gt(id, last.id))
        .orderBy(asc(id))
        .limit(RUNS_AT_ONCE)
        .all(),
    ),
  );
  for await (const row of rows) {
    const pinned = readJson(row.input);
    const parts = ["team", "earlierTeams"].map((field) => JSON.stringify(getAt(pinned, [field]) ?? ""));
    async function read(): Promise<string> {
      const [team, earlier] = await database.read((transaction) => unpack<unknown>(transaction, row.sessionId, parts));
      return `${team}${JSON.stringify(earlier)}`;
    }
    yield { packed: parts.join(), read };
  }
}
