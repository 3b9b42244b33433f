import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { assistant, scripted } from "@/testing/components";
import { StudioProcess } from "@/testing/studio-process";
import { exampleInputs } from "../inputs/input-fields";
import { snippetsFor } from "./snippets";

const NAME = `Bob's "desk" $HOME \`x\` 東京`;
const INPUTS = {
  properties: { customer: { type: "string", examples: [NAME] }, seats: { type: "integer" }, tags: { type: "array" } },
  required: ["customer", "seats", "tags"],
};
const studio = new StudioProcess();
let snippets;

beforeAll(async () => {
  await studio.start();
  const component = { ...assistant("ann", scripted("Good day.")), label: NAME, teamwright: { inputs: INPUTS } };
  const { id } = await studio.api("POST", "/teams", { component });
  const names = { model: `${NAME} (${id})`, tool: `Bob_s_desk_HOME_x_${id}`, listedTool: "Bob_s_desk_HOME_x" };
  const target = { origin: studio.origin, id, ...names, inputs: exampleInputs(component), key: studio.token };
  snippets = Object.fromEntries(snippetsFor(target).map(({ label, code }) => [label, code]));
}, 60_000);
afterAll(() => studio.remove());

const outputOf = async (command, ...args) => (await promisify(execFile)(command, args)).stdout;

test.each([
  ["curl", "sh", "-c"],
  ["REST", "sh", "-c"],
  ["Node", process.execPath, "--input-type=module", "-e"],
])("the %s snippet gets the team's answer", async (label, ...command) => {
  expect(await outputOf(...command, snippets[label])).toContain("Good day.");
});

test("the Python snippet gets the team's answer", async ({ skip }) => {
  skip(!process.env.AUTOGEN_PYTHON, "AUTOGEN_PYTHON does not name a Python that has the openai package");
  expect(await outputOf(process.env.AUTOGEN_PYTHON, "-c", snippets.Python)).toBe("Good day.\n");
});

test("the MCP settings reach the team", async () => {
  const { url, headers } = JSON.parse(snippets.MCP).mcpServers.teamwright;
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit: { headers } }));
  const { content } = await client.callTool({
    name: "Bob_s_desk_HOME_x",
    arguments: { task: "Hi", customer: "C-1", seats: 2, tags: [] },
  });
  await client.close();
  expect(content).toEqual([{ type: "text", text: "Good day." }]);
});
