import { expect, test } from "vitest";
import { assistant, component } from "@/testing/components";
import { standIn, team } from "@/testing/teams";
import { withExtension } from "../component";
import { applyFix, diagnose } from "../validate/diagnostics";

const INPUTS = {
  type: "object",
  properties: { customer_id: { type: "string" }, tone: { type: "string" }, plan: { type: "string", default: "free" } },
  required: ["customer_id"],
};
const critic = assistant("critic", standIn(), {
  structured_message_factory: {
    provider: "autogen_agentchat.messages.StructuredMessageFactory",
    config: {
      content_model_name: "Review",
      json_schema: { type: "object", properties: { verdict: { type: "string" } } },
    },
  },
});

function desk(system_message: string, inputs: object | null = INPUTS) {
  const members = [assistant("clerk", standIn(), { system_message }), critic];
  const root = team("RoundRobinGroupChat", members, { max_turns: 2 });
  return inputs ? withExtension(root, { inputs }) : root;
}

const problemsOf = (...parts: Parameters<typeof desk>) =>
  diagnose(desk(...parts)).map(({ severity, message }) => `${severity}: ${message}`);

test.each([
  "{{inputs.customer_id}} {{inputs.plan}} {{task}} {{run.time}} {{agents.critic.verdict}} {{agents.clerk.anything}}",
  '{{inputs.tone | default: "plain"}}',
  "{% if inputs.tone %}{{inputs.tone}}{% endif %}",
  "{% assign rows = agents.clerk %}{% for row in rows %}{{forloop.index}} {{row.name}}{% endfor %}",
  "{% raw %}{{anything}}{% endraw %} and {one}",
])("%s has no problem", (text) => {
  expect(problemsOf(text)).toEqual([]);
});

test.each([
  ["{{inputs.customer}}", "{{inputs.customer_id}}"],
  ["{{ input.plan | upcase }}", "{{ inputs.plan | upcase }}"],
  ["{{customer_id}}", "{{inputs.customer_id}}"],
  ['{{agents["Critic"]}}', '{{agents["critic"]}}'],
  ["{% if agents.critic.verdic == 1 %}{% endif %}", "{% if agents.critic.verdict == 1 %}{% endif %}"],
])("%s is an error, whose fix is %s", (text, fixed) => {
  const [{ severity, message, fix }] = diagnose(desk(text));
  expect([severity, message]).toEqual(["error", expect.stringContaining("Did you mean")]);
  expect(applyFix(desk(text), fix)).toEqual(desk(fixed));
});

test.each([
  ["{{inputs.region}}", "error: {{inputs.region}} cannot be filled, because the team has no input “region”"],
  ["{{task | append: run.day}}", "run has no field “day”; use time"],
  ["{{item}}", "only a for-each has an item"],
  ["{% for row in agents.clerk %}{% endfor %}{{row}}", "no value has that name"],
  ["{{task", "error: This template cannot be read"],
  ["{{task | shout}}", "undefined filter: shout"],
  ["{{inputs.tone}}", "warning: The input tone is optional"],
  ["{{task}}".repeat(100_000), "error: Checking the team up to this part takes more than"],
])("a template is reported, case %#", (text, message) => {
  expect(problemsOf(text)).toEqual([expect.stringContaining(message)]);
});

test("a team without inputs keeps its braces, and is told if it seems to want some", () => {
  expect(problemsOf('Answer as {{"name": …}} {% or not', null)).toEqual([]);
  expect(problemsOf("{{inputs.name}}", null)).toEqual([expect.stringMatching(/^warning: The team declares no inputs/)]);
  expect(problemsOf("{{agents.critic}}", null)).toEqual([expect.stringContaining("reads {{agents.critic}} as it")]);
  expect(problemsOf("{{item}}", null)).toEqual([]);
  const member = assistant("writer", standIn(), { system_message: "Write on {{ item.region }}." });
  expect(diagnose(forEach("{{task}}", member))).toMatchObject([
    { message: expect.stringContaining("{{item.region}}") },
  ]);
});

function forEach(items: string, member = assistant("writer", standIn())) {
  return component("teamwright.agents.ForEach", "agent", { name: "each", items, member });
}

test.each(["For {inputs.customer_id}.", "For $" + "{inputs.customer_id}."])(
  "%s is offered its second braces",
  (text) => {
    const [{ fix }] = diagnose(desk(text));
    expect(applyFix(desk(text), fix)).toEqual(desk("For {{inputs.customer_id}}."));
  },
);

test("an agent within a for-each can be named there, and not outside it", () => {
  const reader = (name: string) => assistant(name, standIn(), { system_message: "{{agents.writer}}" });
  const inner = team("RoundRobinGroupChat", [assistant("writer", standIn()), reader("editor")], { max_turns: 2 });
  const problems = (...members) =>
    diagnose(withExtension(team("RoundRobinGroupChat", members, { max_turns: 3 }), { inputs: INPUTS }));
  expect(problems(forEach("{{task}}", inner), reader("chief"))).toMatchObject([
    { severity: "error", message: expect.stringContaining("use {{agents.each}}") },
  ]);
  expect(problems(assistant("writer", standIn()), forEach("{{task}}", inner), reader("chief"))).toEqual([]);
});

test("items that are neither a template nor a list are named before a run", () => {
  expect(diagnose(forEach("agents.query"))).toMatchObject([{ message: expect.stringContaining("no list") }]);
  expect(diagnose(forEach('["a"]'))).toEqual([]);
});

test.each([
  [{ customer_id: { type: "string" } }, "must be the JSON Schema of an object"],
  [{ type: "string" }, 'must be "object"'],
  [{ type: "object", properties: { id: "string" } }, "must be a JSON Schema"],
  [{ type: "object", properties: {}, required: ["id"] }, "names “id”, which is no input"],
])("the inputs %j are an error", (inputs, message) => {
  expect(problemsOf("Help.", inputs)).toEqual([expect.stringContaining(message)]);
});
