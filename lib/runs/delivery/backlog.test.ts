import { expect, test } from "vitest";
import { Backlog, MAX_BACKLOG } from "./backlog";

const entry = (seq, content, record = null) => ({
  seq,
  key: `${seq}`,
  event: { type: "TextMessage", content },
  record,
});
const taken = async (backlog) => (await backlog.take(AbortSignal.abort())).map(({ seq }) => seq);

test("a reader that falls behind by a few large events keeps only the latest", async () => {
  const backlog = new Backlog();
  for (const seq of [1, 2, 3, 4, 5]) backlog.push(entry(seq, "x".repeat(MAX_BACKLOG * 0.4)));
  expect(await taken(backlog)).toEqual([5]);
});

test("neither records nor what has been taken count toward the limit", async () => {
  const backlog = new Backlog();
  const text = "x".repeat(MAX_BACKLOG * 0.4);
  for (const numbers of [
    [1, 2],
    [3, 4],
  ]) {
    for (const seq of numbers) backlog.push(entry(seq, text, { text }));
    expect(await taken(backlog)).toEqual(numbers);
  }
});
