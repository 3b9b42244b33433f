import { expect, test } from "vitest";
import { readDocument } from "./read-document";
import { readInThread } from "./thread";

test("slow files for a collection do not hold up an attachment", async () => {
  const slow = { name: "rows.csv", bytes: Buffer.from(`id,name\n${"1,item\n".repeat(2_000_000)}`) };
  const stop = new AbortController();
  const adding = [1, 2].map(() => readInThread("passage-worker", slow, stop.signal).catch((error) => error));
  expect((await readDocument(Buffer.from("Hello."), "note.txt")).pages).toEqual(["Hello."]);
  stop.abort("unfinished");
  expect(await Promise.all(adding)).toEqual(["unfinished", "unfinished"]);
});
