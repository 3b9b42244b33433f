import type { Database } from "@/db/database";
import { listTeamNames } from "@/db/teams/team-names";
import { TeamwrightError } from "@/lib/base/errors";

/** What other programs call a team. */
export interface Listing {
  id: string;
  /** Its name as an OpenAI model. */
  model: string;
  /** Its name as an MCP tool. */
  tool: string;
  createdAt: number;
}

/** Models accept tool names of 64 characters, which leaves room for an id. */
const TOOL_NAME_LENGTH = 47;

function toolName(name: string): string {
  const plain = name.normalize("NFKD").replace(/\p{M}/gu, "");
  return plain
    .replace(/[^\w-]+/g, "_")
    .replace(/^_|_$/g, "")
    .slice(0, TOOL_NAME_LENGTH);
}

/** The oldest team keeps a shared name and the others add their id, so a new copy never takes over a client's calls. */
export class Directory {
  constructor(private readonly database: Database) {}

  async list(): Promise<Listing[]> {
    const [models, tools] = [new Set<string>(), new Set<string>([""])];
    return (await listTeamNames(this.database)).map(({ id, name, createdAt }) => {
      const wanted = toolName(name);
      const model = models.has(name) ? `${name} (${id})` : name;
      const tool = tools.has(wanted) ? `${wanted || "team"}_${id}` : wanted;
      models.add(model);
      tools.add(tool);
      return { id, model, tool, createdAt };
    });
  }

  /** Takes either name, or the id. */
  async get(name: string): Promise<Listing> {
    const all = await this.list();
    const found = all.find(({ model }) => model === name) ?? all.find(({ id, tool }) => id === name || tool === name);
    if (found) return found;
    const names = all.slice(0, 10).map(({ model }) => `“${model}”`);
    const remedy = names.length ? `use a name such as ${names.join(", ")}` : "make or import one first";
    throw new TeamwrightError("not_found", `There is no team named “${name}”; ${remedy}.`);
  }
}
