import { createHash } from "node:crypto";
import type { JsonObject } from "@/lib/base/json";
import { grantsOf } from "@/lib/config/grants";
import { importStatements, pythonTool, timeoutOf } from "@/lib/config/kinds/tools/python-tool";
import { configOf } from "@/lib/config/resolve";
import { currentSandbox } from "@/lib/sandbox/choose";
import { parseObject } from "@/lib/sandbox/python-process";
import type { ToolAdapter, ToolContext } from "../adapter";
import { Interpreter, type PythonFunction } from "./interpreter";

const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

function functionOf({ tool, agent }: ToolContext): PythonFunction {
  const config = configOf(pythonTool, tool);
  const definition = { name: config.name, imports: importStatements(config), source: config.source_code };
  return { id: digest([agent, definition]), definition, timeoutSeconds: timeoutOf(tool) };
}

/**
 * Each tool has a process, so that one's crash costs no other its state. Pyodide is too heavy for that, so there the
 * tools that have the same grants share one.
 */
async function interpreterFor({ definition }: PythonFunction, context: ToolContext): Promise<Interpreter> {
  const { description } = await currentSandbox();
  const key = `python ${digest([grantsOf(context.tool), description.kind === "os" && definition])}`;
  return context.workspace.keep(key, async () => new Interpreter());
}

/** As the model wrote them, so that 3.0 and long integers stay exact, unless that text needed mending. */
function argumentText(args: JsonObject, { writtenArguments = "" }: ToolContext): string {
  return parseObject(writtenArguments) ? writtenArguments : JSON.stringify(args);
}

export const pythonAdapter: ToolAdapter = {
  async list(context) {
    const tool = functionOf(context);
    const signature = await (await interpreterFor(tool, context)).describe(tool, context);
    return [{ ...signature, description: configOf(pythonTool, context.tool).description, checksOwnArguments: true }];
  },
  async call(_name, args, context) {
    const tool = functionOf(context);
    return (await interpreterFor(tool, context)).call(tool, argumentText(args, context), context);
  },
};
