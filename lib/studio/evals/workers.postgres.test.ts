import { expect, onTestFinished, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { deploy } from "@/testing/deployment";
import { lastText, numbered } from "@/testing/evals";
import { latch, startModelServer } from "@/testing/model-server";

test("when the web process that drives an evaluation dies, another process finishes it and repeats no call", async () => {
  const held = latch();
  const server = await startModelServer((body) => ({ text: lastText(body), hold: held.opened }));
  onTestFinished(() => server.close());
  const {
    webs: [first, second],
    query,
  } = await deploy({ webs: 2, workers: 2 });
  const team = await first.api("POST", "/teams", { component: assistant("ann", model(server.url)), trust: true });
  const set = await first.api("POST", `/teams/${team.id}/test-sets`, { name: "Tickets" });
  await first.api("POST", `/test-sets/${set.id}/cases`, { cases: numbered(30) });
  const { id } = await first.api("POST", `/test-sets/${set.id}/evaluations`, {});
  await expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(8);
  expect(new Set((await query("select lease from runs")).map(({ lease }) => lease.split(" ")[0])).size).toBe(2);

  await first.stop("SIGKILL");
  held.open();
  const read = () => second.api("GET", `/evaluations/${id}`);
  await expect.poll(async () => (await read()).status, { timeout: 60_000, interval: 200 }).toBe("completed");
  expect(await read()).toMatchObject({ tokens: 30 * 18, versions: [{ passed: 30 }] });
  expect(server.requests).toHaveLength(30);
}, 120_000);
