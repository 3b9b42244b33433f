// Both promises: what a release stored opens whole, and what it offered is still there.
import { readdirSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { packageRoot } from "@/lib/package-root";
import { shareModel } from "@/testing/embedding";
import { startModelServer } from "@/testing/model-server";
import { installRelease, recordOf, releaseFolder, surfaceOf } from "@/testing/releases";
import { StudioProcess } from "@/testing/studio-process";

describe.each(readdirSync(releaseFolder(".")))("format version %s", (version) => {
  const { apiKey, runs, surface, answers } = recordOf(version);
  let [studio, model] = [];
  const asked = (words) => model.requests.filter(({ messages }) => JSON.stringify(messages).includes(words));
  const lastWords = async (id) => (await studio.finished(id)).result.messages.at(-1).content;
  const count = async (id, wanted) => (await studio.allEvents(id)).filter(({ type }) => type === wanted).length;

  beforeAll(async () => {
    model = await startModelServer(() => "New words.");
    studio = new StudioProcess({ env: { OPENAI_BASE_URL: model.url } });
    shareModel(studio.appdir);
    await installRelease(version, studio);
    await studio.start();
  }, 60_000);
  afterAll(async () => {
    await studio.remove();
    model.close();
  });

  test("everything reads the same, with the key that the release made", async () => {
    for (const [path, answer] of Object.entries(answers)) {
      const response = await studio.fetch(`/api${path}`, { headers: { authorization: `Bearer ${apiKey}` } });
      expect(await response.json(), path).toMatchObject(answer);
    }
    const { sessionId } = answers[`/runs/${runs.finished}`];
    const file = await studio.fetch(`/api/sessions/${sessionId}/files?name=order.txt`);
    expect(await file.text()).toBe("Milk, two sugars.");
    const { matches } = await studio.api("POST", "/knowledge/manual/query", { text: "bicycle maintenance", k: 1 });
    expect(matches).toMatchObject([{ source: "bike.txt" }]);
  });

  test("the rows of its runs hold what their journals say", async () => {
    const rows = [];
    for (const id of [runs.finished, runs.fork]) {
      const { sessionId } = answers[`/runs/${id}`];
      rows.push(...(await studio.api("GET", `/sessions/${sessionId}/runs`)).items);
    }
    expect(rows.map(({ usage }) => usage.calls)).toEqual([3, 3, 1, 0]);
    for (const { id, usage, createdAt, ...row } of rows) {
      const { cost, ...counts } = (await studio.api("GET", `/runs/${id}`)).usage;
      expect(usage).toEqual({ ...counts, cost: expect.closeTo(cost, 9) });
      expect(row).toMatchObject({ source: "studio", caller: "owner", startedAt: createdAt });
    }
    expect(await studio.api("GET", `/runs/${runs.outside}`)).toMatchObject({ source: "api", answer: "It is 42." });
  });

  test("its routes, flags and exports are still there, and no route needs more", async () => {
    const today = await surfaceOf(packageRoot(), await studio.api("GET", "/openapi.json"));
    expect(today.flags).toEqual(expect.arrayContaining(surface.flags));
    expect(today.exports).toEqual(expect.arrayContaining(surface.exports));
    for (const [route, { takes, gives, ...same }] of Object.entries(surface.routes)) {
      const kept = { ...same, takes: expect.arrayContaining(takes), gives: expect.arrayContaining(gives) };
      expect(today.routes[route], route).toEqual(kept);
    }
  });

  test("the run that was cut off makes only its unfinished call again, with the stored secret", async () => {
    expect(await lastWords(runs.cut)).toBe("New words.");
    expect(asked("Hang.")).toMatchObject([{ headers: { authorization: "Bearer the-model-key" } }]);
    expect(await count(runs.cut, "ToolCallStarted")).toBe(1);
  });

  test.each([
    ["approval", { approve: true }, "Add.", "42"],
    ["question", { content: "Yes." }, "Ask.", "Yes."],
  ])("the run that waits for its %s goes on with one new call", async (name, input, task, lastHeard) => {
    await studio.api("POST", `/runs/${runs[name]}/input`, input);
    expect(await lastWords(runs[name])).toBe("New words.");
    expect(asked(task).map(({ messages }) => messages.at(-1).content)).toEqual([lastHeard]);
  });

  test("the failed run is retried", async () => {
    expect(await lastWords((await studio.api("POST", `/runs/${runs.failed}/retry`)).id)).toBe("New words.");
  });

  test("a finished run forks with no call for its past, and its session goes on", async () => {
    const eventId = (await studio.allEvents(runs.finished)).find(({ content }) => content === "It is 42.").sseId;
    const fork = await studio.api("POST", `/runs/${runs.finished}/fork`, { eventId, content: "It is 44." });
    expect(await lastWords(fork.id)).toBe("New words.");
    expect(asked("teal")).toHaveLength(1);
    expect(asked("It is 44.")).toHaveLength(1);

    const { sessionId } = answers[`/runs/${runs.finished}`];
    expect(await lastWords(await studio.run(sessionId, "Which colour?"))).toBe("New words.");
    expect(asked("Which colour?")[0].messages).toContainEqual(
      expect.objectContaining({ content: "My colour is teal." }),
    );
  });
});
