import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { expect, onTestFinished, test } from "vitest";
import { writeStudioDatabase } from "@/testing/studio-database";
import { COMMAND } from "@/testing/studio-process";
import { putSecret } from "../settings/secrets";
import { openSqlite } from "./database";

const MIGRATIONS = join(import.meta.dirname, "../migrations");

async function storedStudio() {
  const folder = mkdtempSync(join(tmpdir(), "teamwright-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, "teamwright.db");
  const database = openSqlite(file);
  await putSecret(database, { name: "KEPT", encrypted: "x" });
  await database.close();
  return {
    folder,
    file,
    backups: () =>
      existsSync(join(folder, "backups"))
        ? readdirSync(join(folder, "backups")).map((name) => join(folder, "backups", name))
        : [],
    /** Opens it as a later release would, whose one more migration is `sql`. */
    async upgrade(sql) {
      const later = join(folder, "later");
      cpSync(MIGRATIONS, later, { recursive: true });
      const journal = JSON.parse(readFileSync(join(later, "meta/_journal.json"), "utf8"));
      journal.entries.push({ when: journal.entries.at(-1).when + 1, tag: "next" });
      writeFileSync(join(later, "meta/_journal.json"), JSON.stringify(journal));
      writeFileSync(join(later, "next.sql"), sql);
      await openSqlite(file, later).close();
    },
  };
}

function secretsIn(file) {
  const client = new Sqlite(file);
  onTestFinished(() => client.close());
  return client.prepare("select name from secrets").pluck().all();
}

test("a migration is preceded by a backup, and an ordinary start is not", async () => {
  const { file, backups, upgrade } = await storedStudio();
  await openSqlite(file).close();
  expect(backups()).toEqual([]);
  await upgrade("update secrets set name = 'MOVED';");
  expect([secretsIn(file), backups().map(secretsIn)]).toEqual([["MOVED"], [["KEPT"]]]);
});

test("a migration that rebuilds a table, as drizzle-kit writes it, keeps the rows that refer to that table", async () => {
  const { file, upgrade } = await storedStudio();
  const client = new Sqlite(file);
  onTestFinished(() => client.close());
  client.exec(`
    create table parents (id text primary key);
    create table children (parent text references parents (id) on delete cascade);
    insert into parents values ('a');
    insert into children values ('a')`);
  await upgrade(`
    PRAGMA foreign_keys=OFF;
    create table __new_parents (id text primary key not null);
    insert into __new_parents select id from parents;
    drop table parents;
    alter table __new_parents rename to parents;
    PRAGMA foreign_keys=ON;`);
  expect(client.prepare("select parent from children").pluck().all()).toEqual(["a"]);
});

test("a migration that fails halfway leaves the database whole", async () => {
  const { file, upgrade } = await storedStudio();
  await expect(upgrade("delete from secrets;--> statement-breakpoint\nselect * from nowhere;")).rejects.toThrow(
    /could not be upgraded/,
  );
  await openSqlite(file).close();
  expect(secretsIn(file)).toEqual(["KEPT"]);
});

test("a newer release's database, and another program's, are refused untouched", async () => {
  const { folder, file, upgrade } = await storedStudio();
  await upgrade("create table later (id);");
  const theirs = writeStudioDatabase(join(folder, "autogen04202.db"), { team: [{ component: {} }] });
  for (const [path, message] of [
    [file, /newer Teamwright/],
    [theirs, /teamwright import/],
  ]) {
    const before = readFileSync(path);
    expect(() => openSqlite(path)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
  }
});

test("`teamwright backup` copies what is committed while another process writes, and overwrites nothing", async () => {
  const { folder, file } = await storedStudio();
  const live = openSqlite(file);
  onTestFinished(() => live.close());
  await putSecret(live, { name: "LATER", encrypted: "x" });
  const writer = new Sqlite(file).exec("begin immediate; delete from secrets");
  onTestFinished(() => writer.close());
  const backUp = () =>
    spawnSync(process.execPath, [COMMAND, "backup", join(folder, "copy.db"), "--appdir", folder]).status;
  expect([backUp(), backUp()]).toEqual([0, 2]);
  expect(secretsIn(join(folder, "copy.db"))).toEqual(["KEPT", "LATER"]);
});
