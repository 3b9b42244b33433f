import { beforeEach, expect, test, vi } from "vitest";
import { call } from "../../api/call";
import { CaseEditor } from "./case-editor";

vi.mock("../../api/call");
vi.mock("../../api/queries");
vi.mock("sonner");

const DOWN = { error: { code: "unavailable", message: "Down." } };
let stored: Map<string, Record<string, unknown>>;
let losesAnswers: boolean;

const listed = (id) => ({ id, case: stored.get(id), hasState: false });
const OPERATIONS = {
  listCases: () => ({ value: { items: [...stored.keys()].map(listed), next: null } }),
  addCases({ cases: [added] }, { idempotencyKey }) {
    if (!stored.has(idempotencyKey)) stored.set(idempotencyKey, JSON.parse(JSON.stringify(added)));
    return { value: { items: [listed(idempotencyKey)] } };
  },
  changeCase({ caseId, changes, base }) {
    const present = stored.get(caseId);
    if (!present) return { error: { code: "not_found" } };
    if ("task" in changes && ![base.task, changes.task].includes(present.task)) return { error: { code: "conflict" } };
    stored.set(caseId, { ...present, ...changes });
    return { value: listed(caseId) };
  },
};

beforeEach(() => {
  vi.useFakeTimers();
  [stored, losesAnswers] = [new Map([["a", { task: "One", checks: [] }]]), false];
  vi.mocked(call).mockImplementation(async (name, input, options) => {
    const outcome = OPERATIONS[name](input, options);
    return losesAnswers ? DOWN : outcome;
  });
  return () => vi.useRealTimers();
});

async function opened() {
  const editor = new CaseEditor("set");
  await editor.refresh();
  const rows = () => editor.store.getState().rows;
  return { editor, key: rows()[0].key, shown: () => rows().map(({ content }) => content.task) };
}

const tasks = () => [...stored.values()].map(({ task }) => task);

test("typing on after a lost answer makes no second case and no conflict", async () => {
  const { editor, key, shown } = await opened();
  for (const row of [key, editor.add()]) {
    losesAnswers = true;
    editor.edit(row, { task: "Half" });
    expect(await editor.flush()).toBe(false);
    editor.edit(row, { task: "Whole" });
    losesAnswers = false;
    expect(await editor.refresh()).toBe(true);
  }
  expect([tasks(), shown()]).toEqual([
    ["Whole", "Whole"],
    ["Whole", "Whole"],
  ]);
});

test("edits of different fields are joined, and edits of one field are both kept", async () => {
  const [here, there] = [await opened(), await opened()];
  const checks = [{ type: "holds", text: "1" }];
  here.editor.edit(here.key, { task: "Mine" });
  there.editor.edit(there.key, { checks });
  await there.editor.flush();
  await here.editor.refresh();
  expect([...stored.values()]).toEqual([{ task: "Mine", checks }]);

  there.editor.edit(there.key, { task: "Theirs" });
  await there.editor.refresh();
  expect([tasks(), there.shown()]).toEqual([
    ["Mine", "Theirs"],
    ["Mine", "Theirs"],
  ]);
});

test("an edit of a case that was deleted elsewhere adds it again", async () => {
  const { editor, key } = await opened();
  stored.clear();
  editor.edit(key, { task: "Still wanted" });
  await editor.refresh();
  expect(tasks()).toEqual(["Still wanted"]);
});

test("a blank row and a half-filled check stay in the table, and are not stored", async () => {
  const { editor, key, shown } = await opened();
  editor.add();
  editor.edit(key, { task: "Two", checks: [{ type: "rubric", text: "" }] });
  expect(await editor.refresh()).toBe(true);
  expect([...stored.values()]).toEqual([{ task: "Two", checks: [] }]);
  expect(shown()).toEqual(["Two", ""]);
  expect(editor.store.getState().rows[0].content.checks).toHaveLength(1);
});
