import { expect, test } from "vitest";
import { withExtension } from "@/lib/config/component";
import { calculatorTool } from "@/lib/config/kinds/tools/tools";
import { createComponent } from "@/lib/config/registry";
import { assistant, scripted, scriptedBy } from "@/lib/config/templates/parts";
import { runTeam } from "@/testing/run-team";
import { replyByRule } from "./reply-rules";

const heard = (source, content) => ({ type: "UserMessage", source, content });
const REQUEST = [
  { type: "SystemMessage", content: "Be brief." },
  heard("user", "An old task"),
  heard("user", ["A KETTLE", { data: "" }]),
  heard("triage", "Over to you"),
];

test.each([
  [{}, true],
  [{ instructions: "brief", task: "a kettle", message: "OVER" }, true],
  [{ instructions: "brief", task: "toaster" }, false],
  [{ task: "old task" }, false],
  [{ task: "over to you" }, false],
  [{ message: "kettle" }, false],
  [{ result: "over to you" }, false],
])("the rule %j fits: %s", (rule, fits) => {
  expect(replyByRule([{ ...rule, reply: "Yes" }, { reply: "No" }], REQUEST, 0)).toBe(fits ? "Yes" : "No");
});

test("a rule does not answer its own call's result, and each call has a new id", async () => {
  const call = { task: "sum", reply: { tool: "calculator", arguments: { expression: "6 * 7" } } };
  const model_client = scriptedBy(call, { result: "42", reply: "It is 42." });
  const agent = assistant({ model_client, tools: [createComponent(calculatorTool)], max_tool_iterations: 5 });
  const first = await runTeam(agent, { task: "A sum" });
  expect(first.messages.at(-1).content).toBe("It is 42.");
  expect(first.toolResults).toHaveLength(1);
  expect(replyByRule([call], [heard("user", "sum")], 2).content[0].id).not.toBe(first.messages[1].content[0].id);
});

test("where no rule fits, the replies play in order, and then the run fails", async () => {
  const reply_rules = [{ task: "kettle", reply: "By rule" }];
  const model_client = withExtension(scripted("In order"), { reply_rules });
  expect((await runTeam(assistant({ model_client }), { task: "Hi" })).messages.at(-1).content).toBe("In order");
  await expect(runTeam(assistant({ model_client: scriptedBy(...reply_rules) }), { task: "Hi" })).rejects.toMatchObject({
    code: "script_ended",
    message: expect.stringContaining("no reply for this request"),
  });
});
