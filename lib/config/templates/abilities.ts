// One template for each main thing that an agent can do.
import { withExtension } from "../component";
import { markForeign } from "../consent/foreign";
import { coderAgent } from "../kinds/agents/agents";
import { codeRunnerAgent } from "../kinds/agents/code-execution";
import { structuredOutput } from "../kinds/agents/output-formats";
import { fileSurfer, webSurfer } from "../kinds/agents/surfers";
import { openAiModel } from "../kinds/models";
import { textMentionCondition } from "../kinds/teams/conditions";
import { magenticOneTeam } from "../kinds/teams/teams";
import { mcpWorkbench } from "../kinds/tools/mcp";
import { calculatorTool, clockTool } from "../kinds/tools/tools";
import { typeScriptTool } from "../kinds/tools/typescript-tool";
import { createComponent } from "../registry";
import { assistant, scripted, stopOn, type Template, team, toolCall, withTask } from "./parts";
import { rememberingAssistant } from "./remembering-assistant";
import { salesAnalyst } from "./sales-analyst";

const codeAndRun = team("Code and run", {
  participants: [
    assistant({
      name: "coder",
      description: "Writes Python for the task, and reads what it printed.",
      system_message:
        "Solve the task with Python. Write one complete script in a fenced block tagged python, and print the result. The runner sends back its output. If it failed, send the corrected script. Once the output answers the task, give the answer and end with FINISHED.",
      model_client: scripted(
        "I will let Python multiply it out.\n\n```python\nimport math\n\nprint(math.factorial(10))\n```",
        "10! is **3,628,800**. FINISHED",
      ),
    }),
    createComponent(codeRunnerAgent, { sources: ["coder"] }),
  ],
  // A reply without code is the answer, even if it lacks the word.
  termination_condition: stopOn(
    "FINISHED",
    12,
    createComponent(textMentionCondition, { text: "No code blocks found" }),
  ),
});

const REFUND = `/** Refunds an order. */
export default function refund(input: {
  /** The order's number. */
  order: string;
  amount: number;
}) {
  // An example: call your shop's API here.
  return \`Refunded \${input.amount} on order \${input.order}.\`;
}
`;

const refundDesk = team("Refund with approval", {
  participants: [
    assistant({
      name: "clerk",
      description: "Issues refunds, each of which a person approves.",
      system_message: "Issue the refund that is asked for. If it is not approved, say so and do not try again.",
      tools: [withExtension(createComponent(typeScriptTool, { source_code: REFUND }), { approval: true })],
      // The tool's result is the reply, so that the script holds whichever way the person decides.
      reflect_on_tool_use: false,
      max_tool_iterations: 1,
      model_client: scripted(toolCall("call_refund", "refund", { order: "1042", amount: 59 })),
    }),
  ],
  max_turns: 1,
});

const ticketSorter = team("Ticket sorter", {
  participants: [
    assistant({
      name: "sorter",
      description: "Turns a customer's message into a ticket.",
      system_message: "Turn the customer's message into a ticket.",
      structured_message_factory: createComponent(structuredOutput, {
        content_model_name: "Ticket",
        json_schema: {
          type: "object",
          properties: {
            topic: { type: "string", enum: ["billing", "delivery", "fault", "other"] },
            urgent: { type: "boolean" },
            summary: { type: "string", description: "One sentence." },
          },
          required: ["topic", "urgent", "summary"],
        },
      }),
      model_client: scripted(
        JSON.stringify({ topic: "delivery", urgent: true, summary: "A gift that is needed tomorrow has not arrived." }),
      ),
    }),
  ],
  max_turns: 1,
});

/** A whole MCP server that needs nothing installed. */
const STOCK_SERVER = [
  "const stock = { kettle: 14, toaster: 0, blender: 3 };",
  "const inputSchema = { type: 'object', properties: { item: { type: 'string' } }, required: ['item'] };",
  "const answers = {",
  "initialize: ({ protocolVersion }) => ({ protocolVersion, capabilities: { tools: {} }, serverInfo: { name: 'stock', version: '1' } }),",
  "'tools/list': () => ({ tools: [{ name: 'count_stock', description: 'Counts a kettle, toaster or blender.', inputSchema }] }),",
  "'tools/call': (call) => ({ content: [{ type: 'text', text: (stock[call.arguments.item] ?? 0) + ' in stock' }] }) };",
  "require('readline').createInterface(process.stdin).on('line', (line) => {",
  "const { id, method, params } = JSON.parse(line);",
  "if (id !== undefined) console.log(JSON.stringify({ jsonrpc: '2.0', id, result: answers[method]?.(params) ?? {} })); });",
].join(" ");

const stockCheck = team("Stock check", {
  participants: [
    assistant({
      name: "storekeeper",
      description: "Answers questions about stock with an MCP server's tools.",
      system_message: "Answer questions about stock. Get every figure from a tool.",
      // Its command runs outside the sandbox, so the user is asked first.
      workbench: [
        markForeign(
          createComponent(mcpWorkbench, {
            server_params: {
              type: "StdioServerParams",
              command: "node",
              args: [`--eval=${STOCK_SERVER}`],
              read_timeout_seconds: 30,
            },
          }),
        ),
      ],
      model_client: scripted(
        toolCall("call_stock", "count_stock", { item: "kettle" }),
        "Yes, there are **14** kettles in stock.",
      ),
    }),
  ],
  max_turns: 1,
});

const model_client = createComponent(openAiModel);

const magenticOne = team(
  "Magentic-One",
  {
    participants: [
      createComponent(webSurfer, { name: "web_surfer", model_client, start_page: "about:blank" }),
      createComponent(fileSurfer, { name: "file_surfer", model_client }),
      createComponent(coderAgent, { name: "coder", model_client }),
      // Code that a surfer only shows must not be run.
      createComponent(codeRunnerAgent, { name: "executor", sources: ["coder"] }),
    ],
    model_client,
  },
  magenticOneTeam,
);

export const abilityTemplates: Template[] = [
  {
    id: "assistant",
    summary: "One agent with a calculator and a world clock, for back-and-forth chat.",
    component: team("Everyday assistant", {
      participants: [
        assistant({
          description: "Answers questions, with tools for sums and times.",
          tools: [createComponent(calculatorTool), createComponent(clockTool)],
          max_tool_iterations: 5,
        }),
      ],
      max_turns: 1,
    }),
  },
  {
    id: "sales-analyst",
    summary: "Queries a sample database with SQL, and draws a chart.",
    component: withTask(salesAnalyst, "Which region brought in the most revenue? Show me a chart."),
  },
  {
    id: "code-and-run",
    summary: "One agent writes Python, another runs it in the sandbox.",
    component: withTask(codeAndRun, "What is 10 factorial?"),
  },
  {
    id: "refund-with-approval",
    summary: "A tool that runs only once you have approved the call.",
    component: withTask(refundDesk, "Order 1042 arrived broken. Please refund the 59 that I paid."),
  },
  {
    id: "ticket-sorter",
    summary: "Structured output: the answer is JSON that fits a schema.",
    component: withTask(ticketSorter, "My parcel is a week late, and it is a present for tomorrow!"),
  },
  {
    id: "stock-check",
    summary: "Uses the tools of a small MCP server that runs on this machine.",
    component: withTask(stockCheck, "Do we have any kettles?"),
  },
  {
    id: "remembering-assistant",
    summary: "Keeps facts about you from one session to the next.",
    component: withTask(rememberingAssistant, "Remember that I am vegetarian."),
  },
  {
    id: "magentic-one",
    summary: "Browses the web, reads files, and writes and runs code, to a lead's plan.",
    component: magenticOne,
  },
];
