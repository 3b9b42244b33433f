import { expect, onTestFinished, test } from "vitest";
import { assistant, model, roundRobin } from "@/testing/components";
import { lastText, numbered } from "@/testing/evals";
import { latch, startModelServer } from "@/testing/model-server";
import { StudioProcess } from "@/testing/studio-process";

test("after a kill in the middle, an evaluation goes on, and repeats only the calls that were under way", async () => {
  const held = latch();
  // Each try has two calls. The second waits, but for the first two cases.
  const server = await startModelServer((body) => {
    const text = lastText(body);
    return { text, hold: body.model === "second" && !/Case [01]$/.test(text) ? held.opened : undefined };
  });
  const studio = await new StudioProcess().start();
  onTestFinished(async () => {
    await studio.remove();
    server.close();
  });
  const component = roundRobin(["first", "second"].map((name) => assistant(name, model(server.url, { model: name }))));
  const team = await studio.api("POST", "/teams", { component, trust: true });
  const set = await studio.api("POST", `/teams/${team.id}/test-sets`, { name: "Tickets" });
  await studio.api("POST", `/test-sets/${set.id}/cases`, { cases: numbered(14) });
  const { id } = await studio.api("POST", `/test-sets/${set.id}/evaluations`, {});
  const callsTo = (name) => server.requests.filter((request) => request.model === name).length;
  await expect.poll(() => callsTo("second"), { timeout: 20_000 }).toBe(10);

  await studio.stop("SIGKILL");
  held.open();
  await studio.start();
  const read = () => studio.api("GET", `/evaluations/${id}`);
  await expect.poll(async () => (await read()).status, { timeout: 50_000 }).toBe("completed");
  expect(await read()).toMatchObject({ finishedTries: 14, tokens: 28 * 18, versions: [{ passed: 14 }] });
  expect([callsTo("first"), callsTo("second")]).toEqual([14, 14 + 8]);
}, 90_000);
