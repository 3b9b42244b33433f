// Which tool a step calls, as far as its config tells.
import { getAt, type JsonObject, textOf } from "@/lib/base/json";
import { boundPathsOf } from "../bindings";
import { type Component, componentsIn, isComponent } from "../component";
import { postgresTool, sqlFileTool } from "../kinds/tools/sql";
import { isKind, typeOf } from "../registry";
import { adviceOn } from "../schema/argument-paths";
import type { Dialect } from "./sql-query";

/** The step's tool, or the member of its tool set that it calls. */
export function calledComponent({ tool, tool_name }: JsonObject): Component | undefined {
  if (!isComponent(tool)) return undefined;
  const members = typeOf(tool) === "workbench" ? componentsIn(tool.config.tools) : [];
  const isCalled = ({ config }: Component): boolean => {
    const own = textOf(config.name) ?? "";
    return [own, getAt(tool.config, ["tool_overrides", own, "name"])].includes(tool_name);
  };
  return (members.length === 1 ? members[0] : members.find(isCalled)) ?? tool;
}

export function sqlDialectOf(step: JsonObject): Dialect | undefined {
  const tool = calledComponent(step);
  if (tool && isKind(tool, postgresTool)) return "PostgreSQL";
  return tool && isKind(tool, sqlFileTool) ? "SQLite" : undefined;
}

/** The arguments that the tool's own settings fix, whatever the step gives. */
export function boundForStep(step: JsonObject): string[] {
  const holders = new Set([step.tool, calledComponent(step)].filter(isComponent));
  return [...holders].flatMap((holder) => boundPathsOf(holder, textOf(step.tool_name)));
}

/** The name that a step chooses by. It counts only with a workbench, so one that is left over does no harm. */
export function chosenName({ tool, tool_name }: JsonObject): string | undefined {
  return isComponent(tool) && typeOf(tool) === "workbench" ? textOf(tool_name) : undefined;
}

/** The one of `tools` that the step calls, or what is wrong with its choice. */
export function chooseTool<Named extends { name: string; ownName?: string | undefined }>(
  step: JsonObject,
  tools: Named[],
): Named | string {
  const [name, names] = [chosenName(step), tools.map((tool) => tool.name)];
  const [only] = tools;
  if (!only) return "Its tool set offers no tool; add one.";
  if (name === undefined)
    return tools.length === 1
      ? only
      : `It has several tools, and “Tool to call” (tool_name) is empty. ${adviceOn("", names)}`;
  const tool = tools.find((one) => one.name === name) ?? tools.find(({ ownName }) => ownName === name);
  return tool ?? `It has no tool “${name}”. ${adviceOn(name, names)}`;
}
