// A function check is a Step that calls the function, so it gets the sandbox, the limits and the consent of any tool.
import { TeamwrightError } from "@/lib/base/errors";
import { getAt, type Json, textOf } from "@/lib/base/json";
import type { Component } from "@/lib/config/component";
import type { CheckResult } from "@/lib/config/evals/try-result";
import { stepAgent } from "@/lib/config/kinds/agents/step";
import { pythonTool } from "@/lib/config/kinds/tools/python-tool";
import { typeScriptTool } from "@/lib/config/kinds/tools/typescript-tool";
import { createComponent, isKind } from "@/lib/config/registry";
import { functionName } from "@/lib/config/rules/sentence";
import { jsonIn } from "@/lib/config/templating/values";
import { signatureOf } from "@/lib/config/typescript/signature";
import { SourceProblem } from "@/lib/config/typescript/syntax";
import { modelText } from "@/lib/engine/message-text";
import { linesOf } from "../conversation";
import type { Outcome, RunAgent } from "./outcome";
import { readVerdict } from "./verdict";

/** A function is given those of these that it declares. */
const OFFERED: Record<string, (outcome: Outcome) => Json> = {
  answer: ({ answer }) => answer,
  data: ({ data, answer }) => data ?? jsonIn(answer) ?? {},
  agent: ({ answeredBy }) => answeredBy ?? "",
  task: ({ messages }) => linesOf(messages).map(({ message }) => modelText(message))[0] ?? "",
  inputs: ({ testCase }) => testCase.inputs ?? {},
  messages: ({ messages }) =>
    linesOf(messages).map(({ message }) => ({ source: message.source, content: modelText(message) })),
  tool_calls: ({ toolCalls }) =>
    toolCalls.map(({ agent, name, arguments: args, result }) => ({ agent, name, arguments: args, result })),
};

function declaredBy(tool: Component): (parameter: string) => boolean {
  const source = textOf(tool.config.source_code) ?? "";
  if (isKind(tool, typeScriptTool)) {
    try {
      const { parameters } = signatureOf(source, textOf(tool.config.name));
      return (parameter) => getAt(parameters, ["properties", parameter]) !== undefined;
    } catch (error) {
      throw error instanceof SourceProblem ? new TeamwrightError("bad_request", error.message) : error;
    }
  }
  const definitions = source.split(/^(?:async +)?def +/m).slice(1);
  const own = definitions.find((text) => text.startsWith(`${functionName(tool)}(`)) ?? definitions[0] ?? "";
  const [signature = ""] = own.split(/\) ?(?:->|:)/, 1);
  const names = new Set(signature.split(/[(,]/).map((part) => /^\s*(\w+)/.exec(part)?.[1]));
  return (parameter) => names.has(parameter);
}

/** The values travel in the step's task, because its own arguments are templates. */
export function functionStep(tool: Component): Component {
  if (!isKind(tool, pythonTool) && !isKind(tool, typeScriptTool))
    throw new TeamwrightError("bad_request", "A function check takes a Python or a TypeScript function.");
  const args = Object.keys(OFFERED)
    .filter(declaredBy(tool))
    .map((parameter) => [parameter, `{{task.${parameter}}}`]);
  return createComponent(stepAgent, { name: "check", tool, arguments: Object.fromEntries(args) });
}

export async function callFunction(tool: Component, outcome: Outcome, run: RunAgent): Promise<CheckResult> {
  const [name, step] = [functionName(tool), functionStep(tool)];
  const given = Object.entries(OFFERED).filter(([parameter]) => getAt(step.config, ["arguments", parameter]));
  const task = JSON.stringify(Object.fromEntries(given.map(([parameter, read]) => [parameter, read(outcome)])));
  const { failure, shortfall, answer } = await run(step, task);
  const problem = failure?.message ?? shortfall;
  if (problem) return { verdict: "error", reason: `${name} could not make the check. ${problem}` };
  const result = readVerdict(answer, "", name);
  return result.reason === answer ? { ...result, reason: `${name} returned ${answer}` } : result;
}
