// One team of each kind, with tools, an approval and a person, on a model whose reply depends only on its request.
// Two runs that are told the same therefore say the same, and any difference in what an agent hears shows.
import { createHash } from "node:crypto";
import { assistant, condition, httpTool, model, person } from "./components";
import { flow, ledger, team } from "./teams";

const digest = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 8);
const MEMBERS = ["ann", "kit", "bob"];

/** For `startModelServer`. Each caller has a model of its own name. */
export function replyTo({ model: name, messages, tools = [] }) {
  const mark = digest(messages.map(({ content }) => content ?? ""));
  const last = messages.at(-1);
  if (name === "selector") return MEMBERS[(last.content.match(/^(ann|kit|bob): (says|Yes)/gm) ?? []).length % 3];
  if (name === "lead" && last.content.includes("is_request_satisfied")) {
    const turns = messages.filter(({ role }) => role === "user").length - 1;
    return ledger({ speaker: MEMBERS[turns % 3], satisfied: turns >= 3, instruction: `Go on, ${mark}.` });
  }
  const names = tools.map((tool) => tool.function.name);
  if (names.includes("order") && last.role !== "tool") return { calls: [["order", { item: mark }]] };
  const transfer = names.find((tool) => tool.startsWith("transfer_to_"));
  return transfer ? { calls: [[transfer, {}]] } : `says ${name} ${mark}`;
}

export const resultFor = ({ url, body }) => `ordered ${digest([url, body])}`;

/** What a person does with any request. */
export const answerTo = ({ requestId, kind }) =>
  kind === "question" ? { requestId, content: "Yes." } : { requestId, approve: true };

/** Ann's tool is safe to repeat. Bob's is not, and asks first. `instructions` go to every agent. */
export function everyTeam({ url, port }, instructions = "Be brief.") {
  const client = (name) => model(url, { model: name, max_retries: 0 });
  const agent = (name, fields = {}) => assistant(name, client(name), { system_message: instructions, ...fields });
  const user = (name, tool, fields) => agent(name, { tools: [tool], max_tool_iterations: 2, ...fields });
  const ann = (fields = {}) => user("ann", httpTool(port, { method: "GET" }), { model_client_stream: true, ...fields });
  const bob = (fields = {}) => user("bob", { ...httpTool(port), teamwright: { approval: true } }, fields);
  const members = [ann(), person("kit"), bob()];
  const after = (max_messages) => ({ termination_condition: condition("MaxMessageTermination", { max_messages }) });
  const inner = team("RoundRobinGroupChat", [bob(), agent("cat")], { name: "inner", max_turns: 2 });
  return {
    "round robin": team("RoundRobinGroupChat", [ann(), person("kit"), inner], after(6)),
    selector: team("SelectorGroupChat", members, { model_client: client("selector"), max_turns: 4 }),
    swarm: team("Swarm", [ann({ handoffs: ["bob"] }), bob({ handoffs: ["kit"] }), person("kit")], after(5)),
    graph: flow(
      { cat: ["ann", "kit", "bob"], ann: ["dan"], kit: ["dan"], bob: ["dan"], dan: [] },
      { participants: [agent("cat"), ...members, agent("dan")] },
    ),
    "Magentic-One": team("MagenticOneGroupChat", members, { model_client: client("lead"), max_turns: 6 }),
  };
}

/** Messages without what differs between any two runs: ids, times and the server's names for tool calls. */
export function comparable(messages) {
  const varying = ["id", "created_at", "call_id", "request_id"];
  return JSON.parse(JSON.stringify(messages, (key, value) => (varying.includes(key) ? undefined : value)));
}
