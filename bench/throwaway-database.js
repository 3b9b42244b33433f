import { randomBytes } from "node:crypto";
import pg from "pg";

/** An empty database on the PostgreSQL server at `url`. */
export async function newDatabase(url) {
  const name = `teamwright_bench_${randomBytes(4).toString("hex")}`;
  async function administer(text) {
    const admin = new pg.Client(url);
    await admin.connect();
    await admin.query(text).finally(() => admin.end());
  }
  await administer(`create database ${name}`);
  return {
    url: Object.assign(new URL(url), { pathname: name }).href,
    drop: () => administer(`drop database ${name} with (force)`),
  };
}
