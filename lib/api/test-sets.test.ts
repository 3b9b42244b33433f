import { expect, test } from "vitest";
import { assistant, model } from "@/testing/components";
import { evalsWith, numbered, saying } from "@/testing/evals";
import { duplicateTeam } from "./operations/team-editing";

const setUp = () => evalsWith((url) => assistant("ann", model(url)));

test("cases are listed in pages, and a deleted one comes back in its place with its state", async () => {
  const { send, get, add, setId } = await setUp();
  const [, second] = await add(saying("One"), { ...saying("Two"), state: { type: "TeamState" } }, saying("Three"));
  const path = `/test-sets/${setId}`;
  const { deleted } = await send("POST", `${path}/delete-cases`, { caseIds: [second.id, "gone"] });
  expect((await get(path)).caseCount).toBe(2);
  for (const _twice of [1, 2]) await send("POST", `${path}/restore-cases`, { cases: deleted });

  const first = await get(`${path}/cases?limit=2`);
  expect(first.items).toMatchObject([
    { case: { task: "One" }, hasState: false },
    { id: second.id, hasState: true },
  ]);
  expect(await get(`${path}/cases?limit=2&cursor=${first.next}`)).toMatchObject({
    items: [{ case: { task: "Three" } }],
    next: null,
  });
  expect((await get(`${path}/cases/${second.id}`)).state).toEqual({ type: "TeamState" });
});

test("two tabs that edit one case keep both edits, unless they change the same field", async () => {
  const { send, add, setId } = await setUp();
  const [{ id }] = await add({ ...saying("One"), turns: ["More"] });
  const edit = (changes, base) => send("PATCH", `/test-sets/${setId}/cases/${id}`, { changes, base });
  await Promise.all([edit({ task: "Two" }, { task: "One" }), edit({ turns: null }, { turns: ["More"] })]);
  expect((await edit({ task: "Two" }, { task: "One" })).case).toEqual(saying("Two", "One"));
  expect(await edit({ task: "Three" }, { task: "One" })).toMatchObject({ status: 409, error: { field: "task" } });
  expect((await edit({ task: null })).status).toBe(400);
});

test("a file is previewed, added once however often it is sent, and exported again", async () => {
  const { send, get, setId, teamId, origin } = await setUp();
  const file = "Question,Answer\nWhat is 2+2?,4\nWhat is 3+3?,6\n";
  const preview = await send("POST", `/teams/${teamId}/test-sets/preview?name=sums.csv`, file);
  expect(preview).toMatchObject({ caseCount: 2, columns: [{ name: "Question" }, { name: "Answer" }] });
  const body = new FormData();
  body.set("file", new File([file], "sums.csv"));
  expect((await fetch(`${origin}/api/test-sets/${setId}/import`, { method: "POST", body })).status).toBe(400);
  expect((await get(`/test-sets/${setId}`)).caseCount).toBe(0);

  const add = () => send("POST", `/test-sets/${setId}/import?name=sums.csv`, file, { "idempotency-key": "click" });
  await Promise.all([add(), add()]);
  expect((await get(`/test-sets/${setId}`)).caseCount).toBe(2);
  for (const format of ["csv", "jsonl"]) {
    const exported = await (await fetch(`${origin}/api/test-sets/${setId}/export?format=${format}`)).text();
    expect((await send("POST", `/teams/${teamId}/test-sets/preview?name=set.${format}`, exported)).cases).toEqual(
      preview.cases,
    );
  }
});

test("cases past the limit are refused whole", async () => {
  const { send, get, add, setId } = await setUp();
  await add(...numbered(9999));
  const { error } = await send("POST", `/test-sets/${setId}/cases`, { cases: numbered(2) });
  expect(error.message).toContain("at most 10,000 cases");
  expect((await get(`/test-sets/${setId}`)).caseCount).toBe(9999);
});

test("a deleted team's sets come back with it, and erasing it leaves no row", async () => {
  const { studio, get, add, evaluate, setId, teamId, query } = await setUp();
  await add(saying("One"));
  await evaluate();
  await studio.teams.delete(teamId);
  expect((await get(`/test-sets/${setId}`)).status).toBe(404);
  await studio.teams.restore(teamId);
  expect((await get(`/test-sets/${setId}`)).caseCount).toBe(1);
  await studio.teams.delete(teamId);
  await studio.sessions.eraseWithTeam(teamId);
  for (const table of ["test_sets", "test_cases", "evaluations", "evaluation_cases", "tries", "try_runs", "sessions"])
    expect(await query(`select * from ${table}`), table).toEqual([]);
});

test("a copy of a team has copies of its sets", async () => {
  const { studio, teamId, add, setId } = await setUp();
  const cases = [saying("One"), { ...saying("Two"), state: { type: "TeamState" } }];
  await add(...cases);
  const { id } = await duplicateTeam.handle({ id: teamId }, { studio });
  await studio.testSets.delete(setId);
  const [copy] = await studio.testSets.list(id);
  expect(await studio.testSets.allCases(copy.id)).toEqual(cases);
});
