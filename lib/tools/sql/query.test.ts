import { expect, test } from "vitest";
import { query } from "./query";
import { keepProcess, takeProcess } from "./query-processes";
import { runtimeFile } from "./runtime-file";

const source = { file: runtimeFile("sales.sqlite") };
const ask = (sql) => query({ source, sql, maxRows: 1, maxCharacters: 100, seconds: 30 }, new AbortController().signal);

test("one process answers query after query, and one that failed is replaced", async () => {
  await ask("SELECT 1");
  const first = takeProcess();
  keepProcess(first);
  expect((await ask("SELECT 2")).rows).toEqual([["2"]]);
  expect(first.connected).toBe(true);
  await expect(ask("SELECT missing")).rejects.toThrow("no such column");
  expect(first.connected).toBe(false);
  const answers = await Promise.all([ask("SELECT 3"), ask("SELECT 4")]);
  expect(answers.map(({ rows }) => rows)).toEqual([[["3"]], [["4"]]]);
});
