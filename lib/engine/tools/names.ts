import type { Tool } from "../contracts";
import type { Scope } from "../scope";

function renamed(tool: Tool, name: string): Tool {
  return { ...tool, schema: { ...tool.schema, name } };
}

/** In a turn that the first release began, tools keep the names that its record calls them by. */
export function asRecorded(tools: Tool[], turn: Scope): Tool[] {
  if (!tools.some(({ formerName }) => formerName) || turn.effects.isRevised(turn.key("names"))) return tools;
  return tools.map((tool) => renamed(tool, tool.formerName ?? tool.schema.name));
}

/** Two servers of one kind describe their tools alike, so only their labels can tell a model which is which. */
function withOrigin(tool: Tool, sameNamed: Tool[]): Tool {
  const { schema, origin } = tool;
  if (!origin || sameNamed.every((other) => other.origin === origin)) return tool;
  return { ...tool, schema: { ...schema, description: `${schema.description} (From “${origin}”.)`.trim() } };
}

/**
 * The tools and then the handoffs, each under a name of its own. A handoff keeps its name, or else the first tool that
 * has it. The next becomes `search_2`, and so on.
 */
export function withDistinctNames(tools: Tool[], handoffs: Tool[]): Tool[] {
  const byName = new Map<string, Tool[]>();
  for (const tool of [...handoffs, ...tools]) {
    const sameNamed = byName.get(tool.schema.name) ?? [];
    byName.set(tool.schema.name, sameNamed);
    sameNamed.push(tool);
  }
  const distinct = new Map<Tool, Tool>();
  const taken = new Set(byName.keys());
  for (const [name, sameNamed] of byName) {
    if (sameNamed.length === 1) continue;
    let count = 2;
    for (const [index, tool] of sameNamed.entries()) {
      while (taken.has(`${name}_${count}`)) count++;
      const own = index === 0 ? name : `${name}_${count}`;
      taken.add(own);
      distinct.set(tool, renamed(withOrigin(tool, sameNamed), own));
    }
  }
  return [...tools.map((tool) => distinct.get(tool) ?? tool), ...handoffs];
}
