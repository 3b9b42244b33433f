// What the config alone tells of a component's tools.
import { isTeamwrightError } from "@/lib/base/errors";
import type { JsonObject } from "@/lib/base/json";
import { withStepLimit } from "@/lib/base/step-limit";
import { bindingsIn } from "@/lib/config/bindings";
import { type Component, extensionOf } from "@/lib/config/component";
import { type OfferedTool, offeredTools, withoutBindings } from "@/lib/config/offered-tools";
import { argumentNames } from "@/lib/config/schema/argument-paths";
import type { ToolSchema } from "@/lib/protocol/messages";

/** What is too large to read has a diagnostic that says so. */
function withinLimit<Result>(work: () => Result): Result | undefined {
  try {
    return withStepLimit("Reading the tool", work);
  } catch (error) {
    if (isTeamwrightError(error)) return undefined;
    throw error;
  }
}

export function argumentsOf(tool: OfferedTool | undefined): string[] | undefined {
  const parameters = tool?.parameters;
  return parameters && withinLimit(() => argumentNames(parameters()));
}

export function parametersOf({ parameters }: OfferedTool): JsonObject | undefined {
  return parameters && withinLimit(parameters);
}

export function writtenTools(component: Component): OfferedTool[] | undefined {
  return withinLimit(() => offeredTools(component));
}

/** A single tool as the model sees it. */
export function shownTool(component: Component): ToolSchema | undefined {
  const [{ name = "", description = "", parameters = undefined } = {}] = writtenTools(component) ?? [];
  const bindings = bindingsIn(extensionOf(component));
  return parameters && withinLimit(() => ({ name, description, parameters: withoutBindings(parameters(), bindings) }));
}
