import { expect, test } from "vitest";
import { loadSnapshot } from "@/lib/runs/journal/snapshot";
import { assistant, model, scripted } from "@/testing/components";
import { apiWith } from "@/testing/open-api";
import { studioWith } from "@/testing/open-studio";
import { pythonTool } from "@/testing/python-tools";
import { forkRun } from "@/testing/start-run";

const CALLS = 6;
const ROWS = 40_000;
const ADD_LINE = `
def add_line(number: int) -> str:
    import os
    rows = open("log.csv").read() if os.path.exists("log.csv") else "".join(f"{n},{n * n}\\n" for n in range(${ROWS}))
    open("log.csv", "w").write(f"first {number}\\n{rows}last {number}\\n")
    return "Added."
`;

function versionOf(calls) {
  let text = Array.from({ length: ROWS }, (_, row) => `${row},${row * row}\n`).join("");
  for (let number = 0; number < calls; number++) text = `first ${number}\n${text}last ${number}\n`;
  return text;
}

test("a file that changes a little is stored about once, and every version can be had, in forks too", async () => {
  const script = (_, count) => (count <= CALLS ? { calls: [["add_line", { number: count - 1 }]] } : "Done.");
  const { studio, sessionId, origin, start, until, complete, query } = await apiWith(
    (url) => assistant("ann", model(url), { tools: [pythonTool(ADD_LINE)], max_tool_iterations: CALLS + 1 }),
    script,
  );
  const { id: runId } = await until(await start("Go."), "completed");
  await complete("Again.");
  const [stored] = await query("select sum(length(value)) from texts");
  expect(Number(stored)).toBeLessThan(2.2 * versionOf(CALLS).length);

  const lastRun = (await studio.runs.list(sessionId, { limit: 1 })).items[0];
  const forks = [];
  for (const run of [await studio.runs.get(runId), lastRun]) {
    const eventId = (await studio.runs.events(run)).at(-1).seq;
    forks.push((await until(await forkRun(studio, run.id, { eventId }), "completed")).sessionId);
  }
  const filesIn = ({ runs }) => runs.flatMap(({ events }) => events.flatMap(({ event }) => event.files ?? []));
  const versions = Array.from({ length: CALLS }, (_, call) => versionOf(call + 1));
  const areVersions = (texts) => texts.map((text, call) => text === versions[call]);
  for (const id of [sessionId, ...forks]) {
    const history = `${origin}/api/sessions/${id}/history`;
    const whole = filesIn(await (await fetch(history)).json());
    expect(areVersions(whole.map(({ data }) => atob(data)))).toEqual(Array(CALLS).fill(true));
    const lean = await (await fetch(`${history}?files=stored`)).text();
    expect(lean.length).toBeLessThan(50_000);
    const downloads = filesIn(JSON.parse(lean)).map(async ({ stored: { runId, event, index } }) =>
      (await fetch(`${origin}/api/runs/${runId}/files?event=${event}&index=${index}`)).text(),
    );
    expect(areVersions(await Promise.all(downloads))).toEqual(Array(CALLS).fill(true));
    expect((await fetch(`${origin}/api/runs/${JSON.parse(lean).runs[0].id}/files?event=1`)).status).toBe(404);
    await studio.sessions.discard(id);
  }
}, 60_000);

test("a long message is found by a search", async () => {
  const { studio, complete } = await studioWith(assistant("ann", scripted("Hi.")));
  await complete(`${"Many words. ".repeat(5000)} Quokka.`);
  expect((await studio.search.sessions({ query: "quokka", page: { limit: 5 } })).items).toHaveLength(1);
});

test.each([1, 4, 5])("a history in parts of %i events has each event once", async (limit) => {
  const { sessionId, origin, complete } = await apiWith((url) => assistant("ann", model(url)));
  for (const task of ["One.", "Two.", "Three."]) await complete(task);
  const read = async (query) => (await fetch(`${origin}/api/sessions/${sessionId}/history?${query}`)).json();
  const eventsOf = ({ runs }) => runs.flatMap(({ id, events }) => events.map((event) => ({ id, ...event })));
  const parts = [await read(`limit=${limit}`)];
  while (parts[0].next) parts.unshift(await read(`limit=${limit}&cursor=${parts[0].next}`));
  expect(eventsOf(parts.at(-1))).toHaveLength(limit);
  expect(parts.flatMap(eventsOf)).toEqual(eventsOf(await read("")));
});

test("a state is read from where the last reading ended, and an earlier one is still right", async () => {
  const { studio, sessionId, complete } = await studioWith(assistant("ann", scripted("A.", "B.", "C.")));
  const messagesAt = async (number?) =>
    (await loadSnapshot(studio.database, sessionId, number)).state.llm_context.messages;
  await complete("One.");
  const [first] = await messagesAt();
  await complete("Two.");
  await complete("Three.");
  expect((await messagesAt())[0]).toBe(first);
  expect((await messagesAt(2)).map(({ content }) => content)).toEqual(["One.", "A.", "Two.", "B."]);
  expect(await messagesAt()).toHaveLength(6);
});
