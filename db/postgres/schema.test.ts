import { beforeAll, expect, onTestFinished, test } from "vitest";
import { newDatabaseUri, runScript } from "@/testing/databases";
import { compareWithPostgres, importSchema } from "@/testing/schema-facts";
import { openDatabase } from "../open";

/** What only PostgreSQL has: its log of migrations, and its own way to search. */
const OWN_TABLES = /^(migrations|search_words|passage_words|passage_totals|passage_vectors|vector_blocks):/;

/** On PostgreSQL the search backlog has a serial key, and the numbers of a session's runs are declared unique. */
const INTENDED = {
  missing: ["runs: index runs_of_session (session_id, number)", "search_backlog: PRIMARY KEY (session_id, run_id)"],
  extra: [
    "runs: unique (session_id, number)",
    "search_backlog: PRIMARY KEY (id)",
    "search_backlog: column id bigint not null identity",
    "search_backlog: index search_backlog_of_session (session_id, run_id)",
  ],
};

const tables = await importSchema();
let databaseUri: string;

async function differences() {
  const { missing, extra } = await compareWithPostgres(tables, databaseUri);
  return [
    ...missing.filter((fact) => !INTENDED.missing.includes(fact)).map((fact) => `missing ${fact}`),
    ...extra.filter((fact) => !INTENDED.extra.includes(fact) && !OWN_TABLES.test(fact)).map((fact) => `extra ${fact}`),
  ];
}

beforeAll(async () => {
  databaseUri = await newDatabaseUri();
  await (await openDatabase({ url: databaseUri })).close();
});

test("PostgreSQL has the schema's tables, columns, defaults, keys and indexes", async () => {
  const { missing, extra } = await compareWithPostgres(tables, databaseUri);
  expect({ missing, extra: extra.filter((fact) => !OWN_TABLES.test(fact)) }).toEqual(INTENDED);
});

test.each([
  {
    what: "another default",
    change: "alter table passages alter stage set default 1",
    undo: "alter table passages alter stage set default 0",
    found: [
      "missing passages: column stage bigint not null default 0",
      "extra passages: column stage bigint not null default 1",
    ],
  },
  {
    what: "an index whose columns are in another order",
    change: "drop index teams_recent; create index teams_recent on teams (id, updated_at)",
    undo: "drop index teams_recent; create index teams_recent on teams (updated_at, id)",
    found: ["missing teams: index teams_recent (updated_at, id)", "extra teams: index teams_recent (id, updated_at)"],
  },
  {
    what: "a missing composite unique constraint",
    change: "drop index sources_by_name",
    undo: "create unique index sources_by_name on sources (collection_id, name)",
    found: ["missing sources: unique (collection_id, name)"],
  },
  {
    what: "an extra composite unique constraint",
    change: "alter table teams add constraint mistake unique (name, revision)",
    undo: "alter table teams drop constraint mistake",
    found: ["extra teams: unique (name, revision)"],
  },
  {
    what: "a missing foreign key",
    change: "alter table sessions drop constraint sessions_team_id_fkey",
    undo: "alter table sessions add foreign key (team_id) references teams",
    found: ["missing sessions: FOREIGN KEY (team_id) REFERENCES teams(id)"],
  },
])("the comparison notices $what", async ({ change, undo, found }) => {
  await runScript(databaseUri, change);
  onTestFinished(() => runScript(databaseUri, undo));
  expect(await differences()).toEqual(found);
});
