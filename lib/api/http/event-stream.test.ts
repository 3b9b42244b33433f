import { expect, test } from "vitest";
import { frames } from "./event-stream";
import { sharedBody } from "./shared-body";

test("a large event is written in small pieces that add up to its JSON", () => {
  const long = `"a\n😀`.repeat(50_000);
  const event = { type: "Large", absent: undefined, parts: [long, null, { long, none: {} }, []], count: 1 };
  const pieces = [...frames([{ seq: 7, event }, { event: "next" }])];
  const [, first, second] = /^id: 7\ndata: (.*)\n\ndata: (.*)\n\n$/.exec(
    pieces.map((piece) => Buffer.from(piece)).join(""),
  );
  expect([JSON.parse(first), JSON.parse(second)]).toEqual([event, "next"]);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(100_000);
});

test("readers of the same large body share its bytes", async () => {
  const body = await sharedBody(["a".repeat(1_000_000), "a"]);
  expect((await sharedBody(["a".repeat(1_000_000), "a"])) === body).toBe(true);
  expect((await sharedBody(["a".repeat(1_000_000), "b"])) === body).toBe(false);
});
