// The tools that a component offers, as far as its config tells and before its own envelope binds anything.
import { getAt, type JsonObject, textOf } from "@/lib/base/json";
import { bindingsIn, type ToolNames } from "./bindings";
import { type Component, componentsIn, extensionOf } from "./component";
import { openApiWorkbench, writtenOperations } from "./kinds/tools/openapi";
import { staticStreamWorkbench, staticWorkbench } from "./kinds/tools/workbenches";
import { findKind } from "./registry";
import { configOf, parseConfig } from "./resolve";
import { findBound } from "./schema/argument-paths";
import { withoutArguments } from "./schema/without-arguments";

export interface OfferedTool extends ToolNames {
  description?: string;
  /** Absent if only running the tool tells. It is written on request, because that may be much work. */
  parameters?: (() => JsonObject) | undefined;
}

/** The schema as the model sees it. A binding that matches nothing is left to the diagnostics. */
export function withoutBindings(parameters: JsonObject, bindings: JsonObject): JsonObject {
  const paths = Array.from(findBound(bindings, { name: "", parameters }).found.values(), ({ path }) => path);
  return paths.length ? withoutArguments(parameters, paths) : parameters;
}

function toolsOfSet({ config }: Component): OfferedTool[] | undefined {
  const lists = componentsIn(config.tools).map((member) =>
    offeredTools(member)?.map(({ name: ownName, parameters, ...tool }) => ({
      ...tool,
      ownName,
      name: textOf(getAt(config, ["tool_overrides", ownName, "name"])) ?? ownName,
      parameters: parameters && (() => withoutBindings(parameters(), bindingsIn(extensionOf(member)))),
    })),
  );
  return lists.every(Boolean) ? lists.flatMap((list) => list ?? []) : undefined;
}

/** Undefined if a server must be asked, or if the config has errors. */
export function offeredTools(component: Component): OfferedTool[] | undefined {
  const kind = findKind(component.provider);
  const config = kind && kind.runnable !== false && parseConfig(kind, component.config).data;
  if (!config) return undefined;
  let isSound = true;
  kind.check?.(config, { error: () => (isSound = false), warning() {} });
  if (!isSound) return undefined;
  if (kind === staticWorkbench || kind === staticStreamWorkbench) return toolsOfSet(component);
  if (kind === openApiWorkbench) return writtenOperations(configOf(openApiWorkbench, component));
  const schema = kind.toolSchema?.(config);
  if (schema) return [{ ...schema, parameters: () => schema.parameters }];
  const name = kind.type === "tool" ? textOf(component.config.name) : undefined;
  return name === undefined ? undefined : [{ name }];
}
