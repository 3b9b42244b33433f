import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { serve } from "@/testing/forking";
import { latch } from "@/testing/model-server";
import { StudioProcess } from "@/testing/studio-process";

test("a run that keeps killing its process is failed, and one that only shared that process completes", async () => {
  const studio = await new StudioProcess({ env: { TEAMWRIGHT_MAX_RUN_CRASHES: "3" } }).start();
  onTestFinished(() => studio.remove());
  const [started, survived] = [latch(), latch()];
  let kills = 0;
  const server = await serve(async ({ model: name }) => {
    if (name === "innocent") return { text: "Done.", hold: survived.opened };
    await started.opened;
    kills++;
    studio.child.kill("SIGKILL");
    return "Too late.";
  });
  const start = async (name) =>
    studio.run(await studio.session(roundRobin([assistant("ann", model(server.url, { model: name }))])), "Go.");
  const [killer, innocent] = [await start("killer"), await start("innocent")];
  await expect.poll(() => server.requests.length).toBe(2);
  started.open();
  while (kills < 3 || studio.child.killed) {
    if (studio.child.signalCode === null) await once(studio.child, "exit");
    // The run may kill it before it has printed its address.
    await studio.start().catch(() => {});
  }

  expect(await studio.finished(killer)).toMatchObject({ status: "failed", error: expect.stringContaining("3 times") });
  survived.open();
  expect([(await studio.finished(innocent)).status, kills]).toEqual(["completed", 3]);
}, 90_000);
