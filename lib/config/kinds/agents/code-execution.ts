// The agent and the tool that hand code to an executor.
import { z } from "zod";
import type { ToolSchema } from "@/lib/protocol/messages";
import { componentSchema } from "../../fields";
import { defineKind, type Kind } from "../../kind";
import { agentNameSchema } from "../names";
import { localExecutor } from "../tools/executors";
import { HISTORY, PURPOSE } from "./agents";

export const codeBlockSchema = z.object({ code: z.string(), language: z.string() });

export type CodeBlock = z.output<typeof codeBlockSchema>;

const EXECUTOR: z.GlobalMeta = { title: "Runs code in", slot: ["code_executor"] };
const SANDBOX = { provider: localExecutor.provider, component_type: "code_executor", config: {} };

const DESCRIPTIONS = {
  runner: "Runs the fenced Python and shell blocks that others write, and reports their output. It does nothing else.",
  writer: "Writes Python and shell scripts for a task, runs them, and answers from their output.",
};

export const codeRunnerAgent = defineKind({
  provider: "autogen_agentchat.agents.CodeExecutorAgent",
  type: "agent",
  label: "Code runner",
  help: "Runs the code blocks in the conversation. With a model, it writes and runs its own.",
  icon: "terminal",
  schema: z.object({
    name: agentNameSchema,
    description: z.string().optional().meta(PURPOSE),
    code_executor: componentSchema.meta(EXECUTOR),
    model_client: componentSchema.optional().meta({ title: "Model", slot: ["model"] }),
    sources: z
      .array(z.string().meta({ widget: "participant" }))
      .optional()
      .meta({
        title: "Only run code from",
        description: "Names of agents, or user. Without a list, anyone's code is run.",
        group: "What it runs",
      }),
    supported_languages: z.array(z.string()).default(["python", "sh"]).meta({
      title: "Languages",
      description: "The tags of the blocks that count: python, py, sh, bash or shell.",
      group: "What it runs",
    }),
    system_message: z.string().optional().meta({
      title: "Instructions",
      placeholder: "Tell it to write code in a fenced block tagged python, and to print its results.",
      template: "instructions",
      widget: "prose",
      group: "With a model",
    }),
    model_client_stream: z.boolean().default(false).meta({ title: "Stream the reply", group: "With a model" }),
    model_context: componentSchema.optional().meta(HISTORY),
  }),
  starter: { name: "runner", code_executor: SANDBOX },
  resolve: ({ description, model_client }) => ({
    description: description ?? (model_client ? DESCRIPTIONS.writer : DESCRIPTIONS.runner),
  }),
  check({ sources, model_client }, report) {
    if (sources?.length !== 0 || model_client) return;
    report.warning(
      ["sources"],
      "The list of whose code to run is empty, so none is run; add a name or remove the list.",
    );
  },
});

export const CODE_TOOL_SCHEMA: ToolSchema = {
  name: "CodeExecutor",
  description: "Execute Python code blocks.",
  parameters: {
    type: "object",
    properties: {
      code: { description: "The Python code to run. What it prints comes back.", title: "Code", type: "string" },
    },
    required: ["code"],
    additionalProperties: false,
  },
};

export const pythonCodeTool = defineKind({
  provider: "autogen_ext.tools.code_execution.PythonCodeExecutionTool",
  type: "tool",
  label: "Run Python",
  help: "Lets the model write Python and read what it prints.",
  icon: "terminal",
  schema: z.object({ executor: componentSchema.meta(EXECUTOR) }),
  starter: { executor: SANDBOX },
  toolSchema: () => CODE_TOOL_SCHEMA,
});

export const kinds: Kind[] = [codeRunnerAgent, pythonCodeTool];

/** What an agent that runs code says when it was given none. */
export const NO_CODE =
  "No code blocks found in the thread. To have code run, put it in a fenced block whose first line names its language.";
