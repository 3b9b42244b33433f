import { expect, onTestFinished, test, vi } from "vitest";
import { capable, workbench } from "@/testing/agents";
import { assistant, component, model, person, roundRobin, scripted } from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { studioWith } from "@/testing/open-studio";
import { lines } from "@/testing/run-team";
import { team } from "@/testing/teams";
import { JournalEffects } from "./journal/journal-effects";

const calculator = (name) => component("teamwright.tools.Calculator", "tool", { name });
const sum = { expression: "1 + 1" };

/** Plays up to the person's turn, and the rest after a restart. The first release never asked `isRevised`. */
async function resumed(root, { isFirstRelease = false, change = undefined }) {
  const session = await studioWith(root);
  const spy = vi.spyOn(JournalEffects.prototype, "isRevised");
  if (isFirstRelease) spy.mockReturnValue(false);
  const id = await session.start("Go.");
  await session.until(id, "waiting").finally(() => spy.mockRestore());
  await session.restart(change && (() => session.query(change)));
  await session.studio.runs.answer(id, { content: "Thanks." });
  return (await session.studio.runs.result(await session.until(id, "completed"))).messages;
}

test("an approval names the true tool, and after a restart the model sees the same fitted name", async () => {
  const server = await startModelServer(({ tools }) => (tools ? { calls: [[tools[1].function.name, sum]] } : "Two."));
  onTestFinished(server.close);
  const tools = [calculator("是"), { ...calculator("事"), teamwright: { approval: true } }];
  const session = await studioWith(assistant("ann", model(server.url), { tools, reflect_on_tool_use: true }));
  const id = await session.start("Go.");
  expect((await session.until(id, "waiting")).pending).toMatchObject([{ tool: { name: "事" } }]);
  await session.restart();
  await session.studio.runs.answer(id, { approve: true });
  await session.until(id, "completed");
  const [asked, reflected] = server.requests;
  expect(reflected.messages.at(-2).tool_calls[0].function.name).toBe(asked.tools[1].function.name);
});

test.each([
  [true, "math_add"],
  [false, "math.add"],
])("a run resumes with the tool names that it was recorded with (first release: %s)", async (isFirstRelease, name) => {
  const ann = assistant("ann", capable([[name, sum]]), { tools: [calculator("math.add")] });
  expect(lines(await resumed(roundRobin([ann, person()]), { isFirstRelease }))).toContain("ann: 2");
});

test("a run resumes that offered two tools under one name", async () => {
  const benches = ["add", "add"].map((name) => workbench("StaticWorkbench", [calculator(name)]));
  const ann = assistant("ann", capable([["add", sum]]), { workbench: benches });
  const change = "update entries set record = replace(record, 'add_2', 'add')";
  expect(lines(await resumed(roundRobin([ann, person()]), { change }))).toContain("ann: 2");
});

test.each([
  [true, ["请账单回答", "维修", "person"], "维修: Mended."],
  [false, ["请账单回答", "person"], "账单: Paid."],
])("a run resumes with the speaker that was picked (first release: %s)", async (isFirstRelease, picks, line) => {
  const members = [assistant("账单", scripted("Paid.")), assistant("维修", scripted("Mended.")), person()];
  const root = team("SelectorGroupChat", members, { model_client: scripted(...picks), max_turns: 2 });
  expect(lines(await resumed(root, { isFirstRelease }))[1]).toBe(line);
});
