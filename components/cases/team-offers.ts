// What the editors of checks and stubs offer, as far as the team's config tells.
import { memoizeByObject } from "@/lib/base/memoize";
import { type Component, participantName } from "@/lib/config/component";
import type { FormField } from "@/lib/config/forms/form";
import type { OfferedTool } from "@/lib/config/offered-tools";
import { typeOf } from "@/lib/config/registry";
import { allComponents, isRuleFunction } from "@/lib/config/walk";
import { fieldsOfSchema } from "../inputs/input-fields";
import { parametersOf, writtenTools } from "../parts/written-tools";
import { type OutputField, outputFieldsOf } from "../rules/output-fields";

export interface TeamOffers {
  agents: string[];
  /** A server's tools are not among them, and are named by typing. */
  tools: Map<string, OfferedTool>;
  fields: OutputField[];
}

export const offersOf = memoizeByObject((team: Component): TeamOffers => {
  const parts = allComponents(team).flatMap(({ component, path }) => (isRuleFunction(path) ? [] : component));
  const agents = parts.filter((part) => typeOf(part) === "agent");
  const tools = parts
    .filter((part) => typeOf(part) === "tool" || typeOf(part) === "workbench")
    .flatMap((part) => writtenTools(part) ?? []);
  return {
    agents: [...new Set(agents.map(participantName))],
    tools: new Map(tools.map((tool) => [tool.name, tool])),
    fields: [...new Map(agents.flatMap(outputFieldsOf).map((field) => [field.path, field])).values()],
  };
});

const argumentsOf = memoizeByObject((tool: OfferedTool) => fieldsOfSchema(parametersOf(tool) ?? {}));

export function argumentFields({ tools }: TeamOffers, name: string): FormField[] {
  const tool = tools.get(name);
  return tool ? argumentsOf(tool) : [];
}
