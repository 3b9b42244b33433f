import { expect, test } from "vitest";
import { wholeAnswer } from "@/lib/engine/answer";
import { httpTool, person, roundRobin, step } from "@/testing/components";
import { studioWith } from "@/testing/open-studio";
import { retryRun } from "@/testing/start-run";
import { startWebServer } from "@/testing/web-server";

function serverAnswering(...statuses) {
  return startWebServer(({ body }, response) => response.writeHead(statuses.shift()).end(body));
}

const post = (name, server, fields = {}) => step(name, httpTool(server.port), { item: name }, fields);
const itemsSentTo = ({ requests }) => requests.map(({ body }) => JSON.parse(body).item);

test("a retry of the run takes the failed step again, and no step before it", async () => {
  const server = await serverAnswering(200, 500, 500, 200);
  const steps = [post("first", server), post("second", server, { retries: 1, retry_seconds: 0 })];
  const handle = await studioWith(roundRobin(steps));
  const failed = await handle.until(await handle.start("Go."), "failed");
  expect(failed.outcome.error.message).toBe('The step “second” failed 2 times: HTTP 500: {"item":"second"}');

  await handle.until(await retryRun(handle.studio, failed.id), "completed");
  expect(itemsSentTo(server)).toEqual(["first", "second", "second", "second"]);
});

test("an argument that is named like a key is sent as it is written, and the result is the run's answer", async () => {
  const server = await serverAnswering(200);
  const json_schema = { type: "object", properties: { token: { type: "string" } } };
  const handle = await studioWith(step("post", httpTool(server.port, { json_schema }), { token: "{{task}}" }));
  const id = await handle.start("page-2");
  await handle.until(id, "completed");
  expect(wholeAnswer({ team: step("post"), task: "page-2" }, await handle.events(id))).toBe('{"token":"page-2"}');
});

test("a replay neither pauses nor calls again", async () => {
  const server = await serverAnswering(503, 200);
  const handle = await studioWith(roundRobin([post("post", server, { retries: 1, retry_seconds: 0.01 }), person()]));
  const { id } = await handle.until(await handle.start("Go."), "waiting");
  await handle.restart();
  const { request_id } = (await handle.events(id)).find(({ type }) => type === "UserInputRequestedEvent");
  await handle.studio.runs.answer(id, { requestId: request_id, content: "Thanks." });
  await handle.until(id, "completed");

  expect((await handle.events(id)).filter(({ type }) => type === "Notice")).toHaveLength(1);
  expect(itemsSentTo(server)).toEqual(["post", "post"]);
});

test("a POST that a restart cut off is not sent again unless the user agrees, whatever its retries", async () => {
  const server = await startWebServer(() => {});
  const tool = httpTool(server.port, { timeout: 600 });
  const handle = await studioWith(step("post", tool, { item: "tea" }, { retries: 2, retry_seconds: 0 }));
  const id = await handle.start("Go.");
  await expect.poll(() => server.requests.length, { timeout: 20_000 }).toBe(1);
  await handle.restart();
  await handle.until(id, "waiting");
  await handle.studio.runs.answer(id, { approve: false });

  expect((await handle.until(id, "failed")).outcome.error.message).toContain(
    "“post” failed: This call was interrupted",
  );
  expect(server.requests).toHaveLength(1);
});
