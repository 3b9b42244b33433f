// Which tools may act on the world. A protected run does not call those.
import { textOf } from "@/lib/base/json";
import { type Component, participantName } from "./component";
import { fieldsOf } from "./fields";
import { grantsOf } from "./grants";
import type { Kind } from "./kind";
import { rememberTool } from "./kinds/memory/knowledge";
import { clientTool } from "./kinds/tools/client-tool";
import { findKind, isKind, typeOf } from "./registry";
import { childrenOf } from "./walk";

/** A config that is not valid proves nothing. */
function isHarmless(kind: Kind | undefined, { config }: Component): boolean {
  const parsed = kind?.harmless && kind.schema.safeParse(config).data;
  return parsed !== undefined && kind?.harmless?.(parsed) === true;
}

/** True unless the tool's kind says that it cannot, and nothing that it was granted lets it. */
export function mayActOnWorld(tool: Component): boolean {
  const kind = findKind(tool.provider);
  if (!isHarmless(kind, tool)) return true;
  const { network, folder, writable } = grantsOf(tool);
  return kind?.sandboxed === true && (network || (folder !== undefined && writable));
}

/** A shared memory is never written to, and no client is there to call. */
export function canBeLive(tool: Component): boolean {
  return !isKind(tool, rememberTool) && !isKind(tool, clientTool);
}

/** The name in `liveTools` that stands for all of a component's tools, whose own names only a server may know. */
export function liveNameOf(tool: Component): string {
  const kind = findKind(tool.provider);
  const parsed = kind?.toolSchema && kind.schema.safeParse(tool.config).data;
  const name = (parsed && kind?.toolSchema?.(parsed).name) || textOf(tool.config.name);
  if (name) return name;
  const [label, summary] = [textOf(tool.label) || kind?.label || tool.provider, kind?.summary?.(tool.config)];
  return summary ? `${label} (${summary})` : label;
}

export interface StubbedTool {
  /** For `liveTools`. */
  name: string;
  /** Of its kind. */
  label: string;
  /** The agents and teams that have it. */
  agents: string[];
  canBeLive: boolean;
}

/** An agent or a workbench that only holds others makes no call of its own. */
function makesCalls(component: Component): boolean {
  const kind = findKind(component.provider);
  if (kind?.type === "agent") return kind.harmless !== undefined;
  const holdsOthers = kind && fieldsOf(kind).some(({ slot }) => slot?.some((type) => type !== "model"));
  return ["tool", "workbench", "code_executor"].includes(kind?.type ?? "") && !holdsOthers;
}

/** The tools that a protected run of this team does not call, unless they are made live. */
export function stubbedTools(team: Component): StubbedTool[] {
  const found = new Map<string, StubbedTool>();
  function visit(component: Component, outer: string): void {
    const owner = ["agent", "team"].includes(typeOf(component) ?? "") ? participantName(component) : outer;
    if (makesCalls(component) && mayActOnWorld(component)) {
      const [name, label] = [liveNameOf(component), findKind(component.provider)?.label ?? ""];
      const agents = [...new Set([...(found.get(name)?.agents ?? []), owner])];
      found.set(name, { name, label, agents, canBeLive: canBeLive(component) });
    }
    for (const child of childrenOf(component)) visit(child.component, owner);
  }
  visit(team, "");
  return [...found.values()];
}
