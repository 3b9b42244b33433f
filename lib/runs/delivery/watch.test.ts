import { expect, test } from "vitest";
import { PAGE_SIZE } from "@/db/runs/event-pages";
import { jsonSize } from "@/lib/base/json/size";
import { assistant, model, roundRobin, scripted } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";
import { studioWith } from "@/testing/open-studio";
import { MAX_BACKLOG } from "./backlog";
import { RunEventBus } from "./run-event-bus";
import { watchRun } from "./watch";

const { signal } = new AbortController();

test("readers hold a small page of a long run at a time, and share an event that is larger than a page", async () => {
  const replies = [...Array.from({ length: 20 }, (_, index) => String(index).padEnd(30_000, ".")), "x".repeat(500_000)];
  const team = roundRobin([assistant("ann", scripted(...replies))], { max_turns: replies.length });
  const { studio, start, until } = await studioWith(team);
  const run = await until(await start("Go"), "completed");
  async function read() {
    const batches = [];
    for await (const batch of studio.runs.watch(run, { after: 0, signal })) batches.push(batch);
    return batches;
  }
  const [first, second] = [await read(), await read()];
  expect(first.flat()).toEqual(await studio.runs.events(run));
  for (const batch of first)
    expect(jsonSize(batch.slice(0, -1).map(({ event }) => event))).toBeLessThan(PAGE_SIZE + 500);
  const largest = (batches) => batches.flat().find(({ event }) => event.content === replies.at(-1)).event;
  expect(largest(second)).toBe(largest(first));
});

test("a reader that falls far behind gets the text that it missed, and then the chunks that follow", async () => {
  const team = (url) => assistant("ann", model(url));
  const { studio, start, until } = await apiWith(team, () => ({ text: "Late", hold: latch().opened }));
  const [run, bus] = [await until(await start("Go"), "running"), new RunEventBus()];
  const watch = watchRun({ database: studio.database, bus, run, after: 0, signal });
  let [written, received] = ["", ""];
  async function writeAndRead(count) {
    for (let index = 0; index < count; index++) {
      const content = `${written.length} `.padEnd(1000);
      written += content;
      bus.publishChunk(run.id, { type: "ModelClientStreamingChunkEvent", full_message_id: "reply", content });
    }
    while (!received.endsWith(written.slice(-1000)))
      for (const { seq, event } of (await watch.next()).value) if (!seq) received += event.content;
  }
  for (const count of [2, MAX_BACKLOG / 800, 2]) await writeAndRead(count);
  await watch.return();
  expect(received === written).toBe(true);
});
