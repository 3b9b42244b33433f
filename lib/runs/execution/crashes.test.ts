import { expect, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { contents, playOut, serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";

/** A run whose model answers only when `answer` is called, and a way to leave it as a frozen process would. */
async function heldRun() {
  let reply = latch();
  const server = await serve(() => ({ text: "Done.", hold: reply.opened }));
  const session = await studioWith(roundRobin([assistant("ann", model(server.url))], { max_turns: 2 }));
  const id = await session.start("Go.");
  const calls = (total) => expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(total);
  await calls(1);
  const freeze = (earlier) =>
    session.restart(() =>
      session.query(
        `update runs set status = 'running', lease = 'gone', lease_until = 1, crashes = crashes + ${earlier}`,
      ),
    );
  const answer = ({ isLast }) => {
    const { open } = reply;
    if (!isLast) reply = latch();
    open();
  };
  return { session, server, id, calls, freeze, answer };
}

test("crashes count for nothing once the run has finished a step, and a shutdown is no crash", async () => {
  const { session, id, calls, freeze, answer } = await heldRun();
  await freeze(3);
  await calls(2);
  await session.restart();
  await calls(3);
  answer({ isLast: false });
  await calls(4);
  await freeze(3);
  answer({ isLast: true });
  await session.until(id, "completed");
});

test.each([
  [4, ["Go.", "Again."]],
  [5, ["Again."]],
])("after %i earlier crashes the next one fails the run, and the session goes on", async (earlier, heard) => {
  const { session, server, id, freeze, answer } = await heldRun();
  await freeze(earlier);
  const run = await playOut(session, id);
  expect([run.outcome.error.message, server.requests.length]).toEqual([expect.stringContaining("crashed or froze"), 1]);
  answer({ isLast: true });
  await session.complete("Again.");
  expect(contents(server.requests[1])).toEqual(heard);
});
