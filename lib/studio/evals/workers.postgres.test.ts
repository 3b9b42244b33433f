import { expect, onTestFinished, test, vi } from "vitest";
import { assistant, model } from "@/testing/components";
import { deploy } from "@/testing/deployment";
import { lastText, numbered } from "@/testing/evals";
import { latch, startModelServer } from "@/testing/model-server";

test("an evaluation spreads over workers, and when its driver dies another process finishes it and repeats no call", async () => {
  // That is more than one worker has places for.
  vi.stubEnv("TEAMWRIGHT_PARALLEL_TRIES", "40");
  const held = latch();
  const server = await startModelServer((body) => ({ text: lastText(body), hold: held.opened }));
  onTestFinished(() => {
    server.close();
    vi.unstubAllEnvs();
  });
  const {
    webs: [first, second],
  } = await deploy({ webs: 2, workers: 2 });
  const team = await first.api("POST", "/teams", { component: assistant("ann", model(server.url)), trust: true });
  const set = await first.api("POST", `/teams/${team.id}/test-sets`, { name: "Tickets" });
  await first.api("POST", `/test-sets/${set.id}/cases`, { cases: numbered(50) });
  const { id } = await first.api("POST", `/test-sets/${set.id}/evaluations`, {});
  await expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(40);

  await first.stop("SIGKILL");
  held.open();
  const read = () => second.api("GET", `/evaluations/${id}`);
  await expect.poll(async () => (await read()).status, { timeout: 60_000, interval: 200 }).toBe("completed");
  expect(await read()).toMatchObject({ tokens: 50 * 18, versions: [{ passed: 50 }] });
  expect(server.requests).toHaveLength(50);
}, 120_000);
