import type { Database } from "@/db/database";
import { listTeamNames, type TeamName } from "@/db/teams/team-names";
import { TeamwrightError } from "@/lib/base/errors";
import { normalized } from "@/lib/base/normalize";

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
  const plain = normalized(name, "NFKD").replace(/\p{M}/gu, "");
  return plain
    .replace(/[^\w-]+/g, "_")
    .replace(/^_|_$/g, "")
    .slice(0, TOOL_NAME_LENGTH);
}

/** The id at the end of `Name (id)` or `Name_id`, or by itself. */
function idIn(name: string): string | undefined {
  const [, inBrackets, bare] = /\(([\da-f]{16})\)$|(?:^|_)([\da-f]{16})$/.exec(name) ?? [];
  return inBrackets ?? bare;
}

/** These hold the id, so they stay with the team whatever is renamed, copied or deleted. */
function namesWithId({ id, name }: TeamName): Pick<Listing, "model" | "tool"> {
  return { model: `${name} (${id})`, tool: `${toolName(name) || "team"}_${id}` };
}

/** The oldest team keeps a shared name and the others add their id, so a new copy never takes over a client's calls. */
function listingsOf(teams: TeamName[]): Listing[] {
  const ids = new Set<string | undefined>(teams.map(({ id }) => id));
  const [models, tools] = [new Set<string>(), new Set<string>([""])];
  return teams
    .filter(({ deletedAt }) => deletedAt === null)
    .map((team) => {
      const { id, name, createdAt } = team;
      const isFree = (wanted: string, taken: Set<string>): boolean =>
        !taken.has(wanted) && (idIn(wanted) === id || !ids.has(idIn(wanted)));
      const model = isFree(name, models) ? name : namesWithId(team).model;
      const tool = isFree(toolName(name), tools) ? toolName(name) : namesWithId(team).tool;
      models.add(model);
      tools.add(tool);
      return { id, model, tool, createdAt };
    });
}

export class Directory {
  constructor(private readonly database: Database) {}

  async list(): Promise<Listing[]> {
    return listingsOf(await listTeamNames(this.database));
  }

  /** Takes either listed name, the id, or any name that ends in the id. */
  async get(name: string): Promise<Listing> {
    return (await this.find(name)).listing;
  }

  /** The names to write into a program. `listedTool` is what an MCP client finds the team listed as. */
  async lastingNames(id: string): Promise<Omit<Listing, "createdAt"> & { name: string; listedTool: string }> {
    const { team, listing } = await this.find(id);
    return { id: team.id, name: team.name, ...namesWithId(team), listedTool: listing.tool };
  }

  private async find(name: string): Promise<{ team: TeamName; listing: Listing }> {
    const teams = await listTeamNames(this.database);
    const all = listingsOf(teams);
    const named = all.find(({ model }) => model === name) ?? all.find(({ tool }) => tool === name);
    const wanted = named?.id ?? idIn(name) ?? name;
    const [team, listing] = [teams.find(({ id }) => id === wanted), all.find(({ id }) => id === wanted)];
    if (team && listing) return { team, listing };
    if (team) {
      const message = `The team “${team.name}” has been deleted; bring it back from the deleted teams on the Teams page.`;
      throw new TeamwrightError("not_found", message);
    }
    const names = all.slice(0, 10).map(({ model }) => `“${model}”`);
    const remedy = names.length ? `use a name such as ${names.join(", ")}` : "make or import one first";
    throw new TeamwrightError("not_found", `There is no team named “${name}”; ${remedy}.`);
  }
}
