// How both surfers call their adapters, and which failures they recover from.
import type { z } from "zod";
import { isTeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { type Component, extensionOf } from "@/lib/config/component";
import type { FunctionCall, Image, ToolSchema } from "@/lib/protocol/messages";
import type { Tool } from "../../contracts";
import type { Scope } from "../../scope";
import { withApproval } from "../../tools/approval";
import { readArguments } from "../../tools/arguments";

/** A step that failed, which the surfer reports as its message. */
export class StepError extends Error {}

/** A step that was answered with a text in place of a view. That text is the surfer's message, and no error. */
export class StubbedStep extends StepError {}

export interface Step {
  name: string;
  arguments: JsonObject;
  /** It changes nothing, so a surfer that must ask first does not ask. */
  isPassive?: boolean;
}

/**
 * Why a turn failed, if the team can go on from it. Anything else is thrown again and ends the run: a stop, a limit,
 * or a model that has no key or cannot be reached, which no later turn would fix.
 */
export function reasonToReport(error: unknown): string {
  if (error instanceof StepError || (isTeamwrightError(error) && error.code === "model_failed")) return error.message;
  throw error;
}

export function toolSchema(
  name: string,
  description: string,
  properties: JsonObject,
  optional: JsonObject = {},
): ToolSchema {
  const parameters = { type: "object", properties: { ...properties, ...optional }, required: Object.keys(properties) };
  return { name, description, parameters };
}

/** The checked arguments of a model's call to one of `tools`. */
export function argumentsOf(call: FunctionCall, tools: ToolSchema[]): JsonObject {
  const tool = tools.find(({ name }) => name === call.name);
  if (!tool)
    throw new StepError(`Unknown tool '${call.name}'; choose from ${tools.map(({ name }) => name).join(", ")}.`);
  // Models often leave out their reasoning, and the action is clear without it.
  const required = [tool.parameters.required ?? []].flat().filter((name) => name !== "reasoning");
  const read = readArguments(call.arguments, { ...tool.parameters, required });
  if ("problem" in read) throw new StepError(read.problem);
  return read.arguments;
}

/** Sends a surfer's steps to its adapter, which answers each step with a view and perhaps a picture. */
export class Steps<View extends z.ZodType> {
  constructor(private readonly parts: { agent: string; component: Component; view: View }) {}

  async take(step: Step, scope: Scope): Promise<{ view: z.output<View>; picture: Image[] }> {
    const { agent, component, view } = this.parts;
    const { name, arguments: args } = step;
    const call = { id: scope.effects.idAt(scope.key("call")), name, arguments: JSON.stringify(args) };
    const tool: Tool = {
      component,
      schema: toolSchema(name, "", {}),
      invoke: (_invocation, { effects, signal }) =>
        effects.callTool(
          { key: scope.key("tool"), agent, tool: component, callId: call.id, name, arguments: args },
          signal,
        ),
    };
    const guarded = step.isPassive ? tool : withApproval(tool, extensionOf(component));
    const { content, isError, stubbed, files = [] } = await guarded.invoke({ agent, call, arguments: args }, scope);
    if (isError) throw new StepError(content);
    try {
      return { view: view.parse(JSON.parse(content)), picture: files.slice(0, 1).map(({ data }) => ({ data })) };
    } catch (cause) {
      if (stubbed) throw new StubbedStep(content);
      throw new StepError("What is open is too large to describe; open something else.", { cause });
    }
  }
}
