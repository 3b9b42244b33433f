import { expect, test } from "vitest";
import { assistant, model, person, roundRobin } from "@/testing/components";
import { latch } from "@/testing/model-server";
import { apiWith } from "@/testing/open-api";

/** A studio with one slot and two places in its queue, whose model answers once `reply` is opened. */
async function narrowStudio() {
  const reply = latch();
  const api = await apiWith(
    (url) => roundRobin([assistant("ann", model(url))]),
    () => ({ text: "Done.", hold: reply.opened }),
    { maxActiveRuns: 1, maxQueuedRuns: 2 },
  );
  const post = (path, body) => fetch(api.origin + path, { method: "POST", body: JSON.stringify(body) });
  const submit = async (teamId = api.teamId) =>
    post(`/api/sessions/${(await api.studio.sessions.create(teamId)).id}/runs`, { task: "Go." });
  return { ...api, reply, post, submit, accepted: async (teamId) => (await (await submit(teamId)).json()).id };
}

test("runs past the limit queue, those past the queue get 429, and a stop frees a place", async () => {
  const { studio, model, reply, until, post, submit, accepted } = await narrowStudio();
  const active = await accepted();
  await until(active, "running");
  const [first, second] = [await accepted(), await accepted()];

  const refused = await submit();
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "2"]);
  expect((await refused.json()).error).toEqual({ code: "queue_full", message: expect.stringContaining("try again") });
  const [{ name }] = (await studio.teams.list({ limit: 1 })).items;
  const chat = await post("/v1/chat/completions", { model: name, messages: [{ role: "user", content: "Go." }] });
  expect([chat.status, (await chat.json()).error.type]).toEqual([429, "rate_limit_error"]);

  await studio.runs.stop(first);
  await until(first, "stopped");
  const third = await accepted();
  await expect.poll(() => model.requests.length).toBe(1);
  expect((await studio.runs.get(second)).status).toBe("queued");

  reply.open();
  for (const id of [active, second, third]) await until(id, "completed");
  expect(model.requests).toHaveLength(3);
});

test("a run that waits for a person holds neither a slot nor a place in the queue", async () => {
  const { studio, reply, until, accepted } = await narrowStudio();
  const { team } = await studio.teams.import(roundRobin([person()]), "everything");
  const waiting = [];
  for (let count = 0; count < 4; count++) waiting.push((await until(await accepted(team.id), "waiting")).id);

  reply.open();
  await until(await accepted(), "completed");
  for (const id of waiting) await studio.runs.answer(id, { content: "Yes." });
  for (const id of waiting) await until(id, "completed");
});

test("a waiting run is stopped at once though every slot is taken", async () => {
  const { studio, until, accepted } = await narrowStudio();
  const { team } = await studio.teams.import(roundRobin([person()]), "everything");
  const { id } = await until(await accepted(team.id), "waiting");
  await until(await accepted(), "running");

  await studio.runs.stop(id);
  expect((await until(id, "stopped")).pending).toEqual([]);
});
