import { type Component, componentsIn } from "@/lib/config/component";
import { rememberTool, vectorMemory } from "@/lib/config/kinds/memory/knowledge";
import { isKind } from "@/lib/config/registry";
import { configOf } from "@/lib/config/resolve";

type Slots = Record<"memory" | "tools" | "workbench", Component[]>;

/** An agent's memories, and its Remember tools, each of which brings back what it kept unless a memory already does. */
export function memoriesOf({ memory, tools, workbench }: Slots): Component[] {
  const searched = memory.flatMap((one) =>
    isKind(one, vectorMemory) ? configOf(vectorMemory, one).collection_name : [],
  );
  const rememberTools = [...tools, ...workbench.flatMap(({ config }) => componentsIn(config.tools))].filter(
    (tool) => isKind(tool, rememberTool) && !searched.includes(configOf(rememberTool, tool).collection_name),
  );
  return [...memory, ...rememberTools];
}
