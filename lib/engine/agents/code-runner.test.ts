import { describe, expect, it } from "vitest";
import { capable, sentBy } from "@/testing/agents";
import { codeRunner, codeTool, executor, fenced, runBlocks } from "@/testing/code";
import { assistant, roundRobin, scripted } from "@/testing/components";
import { runTeam } from "@/testing/run-team";

const PICTURE = btoa("picture");
const DRAW = 'open("chart.png", "w").write("picture")\nprint("drawn")';
const local = executor("local");

describe("a code runner", () => {
  it("runs indented blocks with Windows line ends", async () => {
    const task = "1. Run:\r\n   ```PYTHON \r\n   print(6 * 7)\r\n   ```\r\n```sh title=a\r\necho one\r\n```";
    expect((await runBlocks(local, task)).reply).toBe("42\none\n");
  });

  it("with a model remembers earlier runs, under a key that Python ignores", async () => {
    const runner = codeRunner(local, { model_client: scripted("Hello.") });
    const { state } = await runTeam(runner, { task: "One." });
    expect(Object.keys(state)).toEqual(["type", "version", "teamwright"]);
    expect(sentBy("runner", await runTeam(runner, { task: "Two.", state }))).toEqual([["One.", "Hello.", "Two."]]);
  });

  it("shows its own model the pictures that its code made", async () => {
    const runner = codeRunner(local, { model_client: capable(fenced("python", DRAW), "A chart.") });
    const [, second] = sentBy("runner", await runTeam(runner, { task: "Draw." }));
    expect(second.at(-1)).toEqual(["drawn\n", { data: PICTURE }]);
  });

  it("shows them to listeners that have vision, also after the state is loaded, and still answers in text", async () => {
    const listeners = [assistant("seeing", capable("Nice.")), assistant("blind", scripted("Fine."))];
    const team = roundRobin([codeRunner(local), ...listeners], { max_turns: 1 });
    const first = await runTeam(team, { task: fenced("python", DRAW) });
    expect(first.messages.at(-1)).toMatchObject({ type: "TextMessage", content: "drawn\n" });
    const second = await runTeam(team, { state: first.state });
    expect(sentBy("seeing", second)[0][1]).toEqual(["drawn\n", { data: PICTURE }]);
    expect(sentBy("blind", await runTeam(team, { state: second.state }))[0][1]).toBe("drawn\n");
  });

  it("runs nothing before approval, and reports a refusal", async () => {
    const asking = executor("local", {}, { approval: true });
    const refused = await runBlocks(asking, fenced("python", "print(1)"), {
      answers: [{ approve: false, content: "No." }],
    });
    expect(refused).toMatchObject({ toolResults: [], reply: "The user refused this call: No." });
    const both = { ...codeRunner(asking), teamwright: { approval: true } };
    const { messages } = await runTeam(both, { task: fenced("python", "print(1)"), answers: [{ approve: true }] });
    expect(messages.at(-1).content).toBe("1\n");
  });
});

it("the Python tool shows a model with vision its pictures", async () => {
  const model = capable([["CodeExecutor", { code: DRAW }]], "A chart.");
  const agent = assistant("ann", model, { tools: [codeTool(local)], reflect_on_tool_use: true });
  const [, second] = sentBy("ann", await runTeam(agent, { task: "Draw." }));
  expect(second.at(-1)).toContainEqual({ data: PICTURE });
});
