import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { openSqlite } from "@/db/sqlite/database";
import { describeConsentItem } from "@/lib/config/consent/consent";
import { caller, callTools } from "@/testing/call-tool";
import { component } from "@/testing/components";
import { bytesOf, temporaryFile } from "@/testing/files";
import { studioWith } from "@/testing/open-studio";
import { runtimeFile } from "./runtime-file";

const ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)";
const sqlTool = (file, config = {}) => component("teamwright.tools.SqlFile", "tool", { file, ...config });
const calls = (...queries) => queries.map((query) => ["query_database", { query }]);

function shop() {
  const file = temporaryFile("", "shop.db");
  new Database(file).exec("CREATE TABLE items (name TEXT, stock INTEGER); INSERT INTO items VALUES ('tea', 3)").close();
  return file;
}

test("shows the tables and returns exact rows", async () => {
  const { results, shown } = await callTools(
    sqlTool(shop()),
    calls("/* all */ -- of it\n SELECT name, 9007199254740993 AS big, x'00ff' AS raw, NULL AS gap FROM items;"),
  );
  expect(shown[0].parameters.properties.query.description).toContain("CREATE TABLE items (name TEXT, stock INTEGER)");
  expect(results[0].content).toBe(
    '{"columns": ["name","big","raw","gap"], "rows": [\n["tea", 9007199254740993, "[2 bytes]", null]\n]}',
  );
});

test("nothing writes, attaches, sets a pragma, loads code or runs a second statement", async () => {
  const file = shop();
  const [before, other] = [readFileSync(file), join(dirname(file), "other.db")];
  const attempts = {
    "DELETE FROM items": /read-only/,
    "WITH one AS (SELECT 1) DELETE FROM items RETURNING name": /read-only/,
    [`ATTACH '${other}' AS other`]: /read-only/,
    [`VACUUM INTO '${other}'`]: /read-only/,
    "/* SELECT */ PRAGMA journal_mode = WAL": /read-only/,
    "SELECT 1; DELETE FROM items": /more than one statement/,
    [`SELECT load_extension('${other}')`]: /not authorized/,
  };
  const { results } = await callTools(sqlTool(file), calls(...Object.keys(attempts)));
  expect(results).toMatchObject(
    Object.values(attempts).map((reason) => ({ is_error: true, content: expect.stringMatching(reason) })),
  );
  expect(readFileSync(file).equals(before)).toBe(true);
  expect(readdirSync(dirname(file))).toEqual(["shop.db"]);
});

test("rows stop at the limit, an endless query is ended, and the next one works", async () => {
  const { results } = await callTools(
    sqlTool(shop(), { max_rows: 2, timeout: 1 }),
    calls(`${ENDLESS} SELECT count(*) FROM n`, `${ENDLESS} SELECT i FROM n`),
  );
  expect(results[0]).toMatchObject({ is_error: true, content: "The query took longer than 1 s and was ended." });
  expect(JSON.parse(results[1].content)).toMatchObject({ rows: [[1], [2]], note: expect.stringContaining("first 2") });
});

test("the studio answers during an endless query, and Stop ends it", async () => {
  const session = await studioWith(
    caller(sqlTool(shop(), { timeout: 3600 }), calls(`${ENDLESS} SELECT max(i) FROM n`)),
  );
  const run = await session.start("Go.");
  await expect.poll(async () => (await session.events(run)).at(-1)?.type, { timeout: 20_000 }).toBe("ToolCallStarted");
  await session.studio.runs.stop(run);
  await session.until(run, "stopped");
});

test("a file on the host needs consent", async () => {
  const file = shop();
  const { studio, teamId, start } = await studioWith(caller(sqlTool(file), calls("SELECT 1")), "endpoints");
  expect((await studio.teams.review(await studio.teams.get(teamId))).map(describeConsentItem)).toEqual([
    `read the file ${file}`,
  ]);
  await expect(start("Go.")).rejects.toMatchObject({ code: "consent_required" });
});

test("the data folder is not read, by a link either, nor a studio's database elsewhere", async () => {
  const [appdir, outside] = [dirname(shop()), dirname(shop())];
  writeFileSync(join(appdir, "notes.csv"), "a,b\n1,2\n");
  symlinkSync(join(appdir, "notes.csv"), join(outside, "link.csv"));
  for (const file of [join(appdir, "teamwright.db"), join(outside, "copy.db")]) await openSqlite(file).close();
  const open = (file) => callTools(sqlTool(file), calls("SELECT 1"), { appdir });
  await expect(open(join(appdir, "teamwright.db"))).rejects.toThrow("data folder");
  await expect(open(join(outside, "link.csv"))).rejects.toThrow("data folder");
  await expect(open(join(outside, "copy.db"))).rejects.toThrow("own database");
  await expect(open(outside)).rejects.toThrow("is not a file");
  await expect(open(`upload:${"0".repeat(32)}/gone.csv`)).rejects.toThrow("upload it again");
});

test("an uploaded CSV file is a table that needs no consent", async () => {
  const query = calls("SELECT sum(Total) FROM q1_sales", "DELETE FROM q1_sales");
  const session = await studioWith(caller(sqlTool("none.csv"), query), "nothing");
  const { uploads, teams } = session.studio;
  const { reference, notes } = await uploads.store("../Q1 sales.csv", bytesOf("Item;Total\ntea;1.200,5\nmug;4\n"));
  expect({ reference, notes }).toEqual({ reference: expect.stringMatching(/^upload:\w+\/Q1 sales.csv$/), notes: [] });
  await teams.save(session.teamId, { component: caller(sqlTool(reference), query), grant: "nothing" });
  const { results } = (await session.complete("Go.")).messages.at(-1);
  expect(JSON.parse(results[0].content).rows).toEqual([[1204.5]]);
  expect(results[1].is_error).toBe(true);
  await expect(uploads.store("book.xlsx", bytesOf("PK\x03\x04"))).rejects.toThrow("save the sheet as");
});

test("a CSV file with two tables gives a table for each", async () => {
  const file = temporaryFile("Port,Berths\nBrest,4\nOslo,6\n\nShip,Crew\nAda,7\nBea,9\n", "fleet.csv");
  const { results, shown } = await callTools(
    sqlTool(file),
    calls("SELECT Port FROM fleet", "SELECT sum(Crew) FROM fleet_2"),
  );
  expect(results.map(({ content }) => JSON.parse(content).rows)).toEqual([[["Brest"], ["Oslo"]], [[16]]]);
  expect(shown[0].parameters.properties.query.description).toContain(
    "Line 5 was taken as the header of the table fleet_2",
  );
});

test("the bundled sample is what its SQL text makes", () => {
  const dump = (database) =>
    ["sqlite_schema", "customers", "products", "orders"].map((name) => database.prepare(`SELECT * FROM ${name}`).all());
  const made = new Database(":memory:").exec(readFileSync("scripts/sales-sample.sql", "utf8"));
  expect(dump(new Database(readFileSync(runtimeFile("sales.sqlite"))))).toEqual(dump(made));
});
