import { describe, expect, onTestFinished, test } from "vitest";
import { exportComponent } from "@/lib/config/io/export";
import { importComponent } from "@/lib/config/io/import";
import { diagnose } from "@/lib/config/validate/diagnostics";
import { capable, notes, outputFormat, sentBy, workbench } from "@/testing/agents";
import {
  assistant,
  calculator,
  component,
  condition,
  httpTool,
  model,
  roundRobin,
  scripted,
} from "@/testing/components";
import { startModelServer } from "@/testing/model-server";
import { lines, runTeam } from "@/testing/run-team";

const task = "Go.";
const sum = [["calculator", { expression: "1+2" }]];
const messagesOf = (agent) => diagnose(agent).map(({ message }) => message);

describe("tools", () => {
  test("a reflection that calls a tool ends in the results, and the call is not kept", async () => {
    const ann = assistant("ann", capable(sum, sum), { tools: [calculator()], reflect_on_tool_use: true });
    const { messages, state } = await runTeam(ann, { task });
    expect(messages.at(-1)).toMatchObject({
      type: "ToolCallSummaryMessage",
      content: "3",
      models_usage: { completion_tokens: 1 },
    });
    expect(state.llm_context.messages.at(-1).type).toBe("FunctionExecutionResultMessage");
  });

  test("empty arguments count as none, for a tool and for a handoff", async () => {
    const tools = [component("teamwright.tools.Clock", "tool")];
    const ann = assistant(
      "ann",
      capable([
        ["clock", ""],
        ["transfer_to_bob", ""],
      ]),
      { tools, handoffs: ["bob"] },
    );
    const { messages } = await runTeam(ann, { task });
    expect(messages.at(-2).content.map(({ is_error }) => is_error)).toEqual([false, false]);
    expect(messages.at(-1)).toMatchObject({ type: "HandoffMessage", target: "bob" });
  });

  test("a tool renamed in a streaming workbench answers to its new name", async () => {
    const bench = workbench("StaticStreamWorkbench", [calculator()], {
      tool_overrides: { calculator: { name: "add" } },
    });
    const ann = assistant("ann", capable([["add", { expression: "1+2" }]]), { workbench: [bench] });
    expect(lines((await runTeam(ann, { task })).messages).at(-1)).toBe("ann: 3");
  });
});

describe("requests", () => {
  test("an agent with no instructions and no task still sends something", async () => {
    expect(sentBy("ann", await runTeam(assistant("ann", capable("Hi."))))).toEqual([["Begin."]]);
  });

  test("images reach a model that sees, and become markers for one that does not", async () => {
    const content = ["Look.", { data: "AAAA" }];
    const team = roundRobin([assistant("ann", capable("Yes.")), assistant("bob", scripted("No."))]);
    const result = await runTeam(team, { task: { type: "MultiModalMessage", source: "user", content } });
    expect(sentBy("ann", result)).toEqual([[content]]);
    expect(sentBy("bob", result)).toEqual([["Look.\n<image>", "Yes."]]);
  });

  test("a coder keeps its own instructions, and exports the keys that Python demands", async () => {
    const coder = component("autogen_ext.agents.magentic_one.MagenticOneCoderAgent", "agent", {
      name: "coder",
      model_client: capable("Done."),
      system_message: "Sing.",
    });
    expect(sentBy("coder", await runTeam(coder, { task }))).toEqual([[expect.stringContaining("fenced block"), task]]);
    expect(Object.keys(exportComponent(coder).component.config)).toEqual(
      expect.arrayContaining(["description", "reflect_on_tool_use", "tool_call_summary_format"]),
    );
  });
});

describe("memory", () => {
  const note = expect.stringContaining("1. Likes tea.");

  test("is sent once a turn, after the latest message, and is not saved", async () => {
    const ann = assistant("ann", capable("A1", "A2"), { memory: [notes("Likes tea.")] });
    const result = await runTeam(roundRobin([ann], { max_turns: 2 }), { task });
    expect(sentBy("ann", result)).toEqual([
      [task, note],
      [task, "A1", note],
    ]);
    expect(JSON.stringify(result.state.agent_states.ann)).not.toContain("Likes tea.");
  });

  test("replaces the copies in a state that Python saved", async () => {
    const copy = { type: "SystemMessage", content: "\nRelevant memory content:\n1. Likes tea.\n" };
    const ann = assistant("ann", capable("A1"), { memory: [notes("Likes tea.")] });
    const result = await runTeam(ann, { task, state: { llm_context: { messages: [copy, copy] } } });
    expect(sentBy("ann", result)).toEqual([[task, note]]);
  });

  test("joins the instructions for a model that takes one system message", async () => {
    const server = await startModelServer();
    onTestFinished(server.close);
    await runTeam(assistant("ann", model(server.url), { system_message: "Be kind.", memory: [notes("Likes tea.")] }), {
      task,
    });
    expect(server.requests[0].messages).toMatchObject([
      { role: "system", content: expect.stringMatching(/^Be kind\..*Likes tea\./s) },
      { role: "user", content: task },
    ]);
  });
});

describe("structured output", () => {
  const schema = {
    type: "object",
    properties: { score: { type: "integer" }, why: { type: "string" } },
    required: ["score"],
  };
  const judge = (client) =>
    assistant("judge", client, {
      structured_message_factory: outputFormat(schema, { format_string: "Scored {score}" }),
    });

  test("works in a team: others hear the JSON, conditions read the text, and the state loads", async () => {
    const team = roundRobin([judge(capable('{"score": "4"}')), assistant("bob", capable("Noted."))], {
      termination_condition: condition("TextMentionTermination", { text: "Scored 4" }),
      max_turns: 1,
    });
    const first = await runTeam(team, { task });
    expect(first.stop_reason).toBe("Text 'Scored 4' mentioned");
    expect(sentBy("bob", await runTeam(team, { state: first.state }))).toEqual([[task, '{"score":4,"why":null}']]);
  });

  test.each([
    ['{"why": "x"}', "score"],
    ['{"score": 1.5}', "integer"],
    ["[]", "JSON object"],
    ["Four.", "JSON"],
  ])("refuses the reply %s", async (reply, cause) => {
    await expect(runTeam(judge(capable(reply)), { task })).rejects.toThrow(new RegExp(`judge does not fit.*${cause}`));
  });

  test("a model that takes no schema is told it in words", async () => {
    const client = capable('{"score": 1}');
    client.config.model_info.structured_output = false;
    const { request } = (await runTeam(judge(client), { task })).modelCalls[0];
    expect(request.responseFormat).toEqual({ type: "json_object" });
    expect(request.messages[0].content).toContain('"score"');
  });

  test("a schema without fields, or with a broken reference, is reported", () => {
    const withSchema = (json) => assistant("ann", capable(), { structured_message_factory: outputFormat(json) });
    expect(messagesOf(withSchema({}))).toEqual([expect.stringContaining("no fields")]);
    expect(messagesOf(withSchema({ properties: { a: { $ref: "#/$defs/A" } } }))).toEqual([
      expect.stringContaining("#/$defs/A"),
    ]);
  });
});

describe("handoffs", () => {
  test("a bare name is exported in full", () => {
    const { component: imported } = importComponent(assistant("ann", capable(), { handoffs: ["Bob"] }));
    expect(exportComponent(imported).component.config.handoffs).toEqual([
      {
        target: "Bob",
        name: "transfer_to_bob",
        description: "Handoff to Bob.",
        message: "Transferred to Bob, adopting the role of Bob immediately.",
      },
    ]);
  });

  test.each([
    [{ handoffs: ["Bob", "bob"] }, "Two handoffs are named “transfer_to_bob”"],
    [{ handoffs: ["order"], tools: [httpTool(1)] }, "both use the name “order”"],
    [{ handoffs: [{ target: "bob", name: "order" }], tools: [httpTool(1)] }, "both use the name “order”"],
    [{ handoffs: [{ target: "bob", name: "to bob" }] }, "try to_bob"],
    [
      { handoffs: ["bob"], model_client: model("http://127.0.0.1:1", { model_info: { function_calling: false } }) },
      "unable to call",
    ],
  ])("a config that Python refuses is reported (%#)", (fields, message) => {
    expect(messagesOf(assistant("ann", capable(), fields))).toEqual([expect.stringContaining(message)]);
  });
});
