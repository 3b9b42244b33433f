import { describe, expect, test } from "vitest";
import {
  linkedWorkflow,
  oldAssistant,
  oldGroupChat,
  oldProxy,
  pairWorkflow,
  sequentialWorkflow,
  skill,
} from "@/testing/legacy-files";
import { classNameOf } from "../../component";
import { diagnose } from "../../validate/diagnostics";
import { importComponent } from "../import";

const convert = (file) => importComponent(file).component;
const notesOf = (file) => importComponent(file).notes.join("\n");
const membersOf = (team) => team.config.participants.map((one) => `${one.config.name}: ${classNameOf(one.provider)}`);

describe.each([pairWorkflow, linkedWorkflow])("two agents (%#)", (workflow) => {
  const pilot = oldAssistant("pilot");

  test("a proxy that runs code becomes a code runner, who speaks second", () => {
    const team = convert(workflow(oldProxy({ code_execution_config: "local" }), pilot));
    expect(membersOf(team)).toEqual(["pilot: AssistantAgent", "proxy: CodeExecutorAgent"]);
    expect(team).toMatchObject({
      label: "Crossing",
      config: { max_turns: 6, termination_condition: { config: { text: "TERMINATE" } } },
    });
  });

  test("a proxy that asks becomes a person, and the team can run", () => {
    const team = convert(workflow(oldProxy({ human_input_mode: "ALWAYS" }), pilot));
    expect(membersOf(team)).toEqual(["pilot: AssistantAgent", "proxy: UserProxyAgent"]);
    expect(diagnose(team)).toEqual([]);
  });

  test("a proxy that does neither is left out, with a note", () => {
    expect(convert(workflow(oldProxy(), pilot)).config).toMatchObject({ participants: [{}], max_turns: 1 });
    expect(notesOf(workflow(oldProxy(), pilot))).toContain("proxy only passed the task on");
  });
});

describe("group chats", () => {
  const crew = [oldAssistant("ship's cook"), oldAssistant("pilot"), oldAssistant("pilot")];

  test("the manager's model picks among the members, whose names become valid and distinct", () => {
    const team = convert(pairWorkflow(oldProxy(), oldGroupChat(crew, { allow_repeat_speaker: false })));
    expect(team.provider).toMatch(/SelectorGroupChat$/);
    expect(team.config).toMatchObject({ max_turns: 5, allow_repeated_speaker: false });
    expect(team.config.participants.map((one) => one.config.name)).toEqual(["ship_s_cook", "pilot", "pilot_2"]);
    expect(diagnose(team)).toEqual([]);
  });

  test("the later layout has its members and settings on the manager", () => {
    const manager = { type: "groupchat", config: { name: "chat", speaker_selection_method: "random" }, agents: crew };
    const file = linkedWorkflow(oldProxy(), manager);
    expect(convert(file)).toMatchObject({ provider: expect.stringMatching(/RoundRobin/), config: { max_turns: 9 } });
    expect(notesOf(file)).toContain("“random”");
  });
});

test("a sequence gives each agent one turn, in order", () => {
  const team = convert(sequentialWorkflow(oldAssistant("first"), oldAssistant("second")));
  expect(membersOf(team)).toEqual(["first: AssistantAgent", "second: AssistantAgent"]);
  expect(team.config.max_turns).toBe(2);
});

describe("skills", () => {
  const agentWith = (fields) => oldAssistant("pilot", {}, { skills: [{ ...skill, ...fields }] });
  const toolsOf = (fields) => convert(agentWith(fields)).config.tools?.map((tool) => tool.config);

  test("the function with the skill's name is the tool, even after a helper", () => {
    const source_code = `# The tool is def knots() below.\n${skill.content}`;
    expect(toolsOf({})).toMatchObject([{ name: "knots", description: skill.description, source_code }]);
  });

  test("otherwise each public function is one", () => {
    const content = "def a(): ...\ndef _b(): ...\nasync def c(): ...\ndef main(): ...";
    expect(toolsOf({ content }).map(({ name }) => name)).toEqual(["a", "c"]);
  });

  test("what cannot be carried is named, without a secret's value", () => {
    const notes = notesOf(
      agentWith({ content: "x = 1", secrets: [{ secret: "TIDE_KEY", value: "hush" }], libraries: ["numpy"] }),
    );
    expect(notes).toMatch(/TIDE_KEY[\s\S]*numpy[\s\S]*no top-level function/);
    expect(notes).not.toContain("hush");
  });
});

test.each([
  [{ api_type: "open_ai", base_url: "" }, "OpenAI", { model: "gpt-4o", temperature: 0.2 }],
  [
    { api_type: "azure", base_url: "https://a.test", api_version: "v" },
    "AzureOpenAI",
    { azure_endpoint: "https://a.test", azure_deployment: "gpt-4o", api_version: "v" },
  ],
  [{ api_type: "anthropic" }, "Anthropic", { temperature: 0.2 }],
  [
    { api_type: "ollama", client_host: "http://a.test" },
    "Ollama",
    { host: "http://a.test", options: { temperature: 0.2 } },
  ],
  [{ api_type: "groq" }, "OpenAI", { base_url: "https://api.groq.com/openai/v1", api_key: "${GROQ_API_KEY}" }],
])("the model %j keeps its vendor", (entry, vendor, config) => {
  const client = convert(oldAssistant("pilot", entry)).config.model_client;
  expect(classNameOf(client.provider)).toBe(`${vendor}ChatCompletionClient`);
  expect(client.config).toMatchObject(config);
});
