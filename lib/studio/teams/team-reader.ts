import { setImmediate } from "node:timers/promises";
import type { Database } from "@/db/database";
import type { Page, PageRequest } from "@/db/paging";
import { type ListedTeam, listTeams, type TeamFilter } from "@/db/teams/team-list";
import { findVersion, listVersions, type TeamVersion } from "@/db/teams/team-versions";
import { findTeam, findTeamText, type StoredTeam, type Team } from "@/db/teams/teams";
import { TeamwrightError } from "@/lib/base/errors";
import type { LibraryService } from "../library/library-service";
import { keptConsent } from "./team-consent";

export function noSuchTeam(id: string): TeamwrightError {
  return new TeamwrightError("not_found", `There is no team ${id}; pick one from the list of teams.`);
}

/** Every team that it gives has its linked models as the Library has them now. */
export class TeamReader {
  constructor(
    protected readonly database: Database,
    protected readonly library: LibraryService,
  ) {}

  async get(id: string): Promise<Team> {
    const stored = await this.live(id);
    const team = await this.readable(stored);
    if (team) return team;
    const message = `The stored copy of ${stored.name} is damaged; open it in the studio to restore an earlier version.`;
    throw new TeamwrightError("invalid_team", message);
  }

  /** Undefined for a team that is deleted or damaged, too. */
  async find(id: string): Promise<Team | undefined> {
    const stored = await this.findStored(id);
    return stored?.deletedAt === null ? this.readable(stored) : undefined;
  }

  /** The teams that can be opened, each with its whole config. Other work goes on between them. */
  async list(page: PageRequest, filter?: TeamFilter): Promise<Page<Team>> {
    const { items, next } = await this.listStored(page, filter);
    const teams: (Team | undefined)[] = [];
    for (const { id } of items) teams.push(await this.find(await setImmediate(id)));
    return { items: teams.filter((team) => team !== undefined), next };
  }

  /** As it is stored: perhaps deleted or damaged, and with its links not resolved. */
  findStored(id: string): Promise<StoredTeam | undefined> {
    return findTeam(this.database, id);
  }

  async getStored(id: string): Promise<StoredTeam> {
    const stored = await this.findStored(id);
    if (!stored) throw noSuchTeam(id);
    return stored;
  }

  /** Reads no config. */
  listStored(page: PageRequest, filter?: TeamFilter): Promise<Page<ListedTeam>> {
    return listTeams(this.database, page, filter);
  }

  /** For rescuing a damaged team by hand. */
  async storedText(id: string): Promise<string> {
    const text = await findTeamText(this.database, id);
    if (text === undefined) throw noSuchTeam(id);
    return text;
  }

  /** Newest first, starting with the present one. */
  async versions(id: string, page: PageRequest): Promise<Page<TeamVersion>> {
    await this.live(id);
    return listVersions(this.database, id, page);
  }

  /** The team with the component that it had at this revision. Its consent is today's. */
  async atRevision(id: string, revision: number): Promise<Team> {
    const stored = await this.live(id);
    const team = await this.readable({
      ...stored,
      revision,
      component: await findVersion(this.database, id, revision),
    });
    if (team) return team;
    const message = `${stored.name} has no version ${revision} that can be read; pick another from its history.`;
    throw new TeamwrightError("not_found", message);
  }

  async live(id: string): Promise<StoredTeam> {
    const stored = await this.getStored(id);
    if (stored.deletedAt === null) return stored;
    const message = `${stored.name} has been deleted; bring it back from the deleted teams on the Teams page.`;
    throw new TeamwrightError("not_found", message);
  }

  protected async readable({ component, deletedAt: _, ...team }: StoredTeam): Promise<Team | undefined> {
    if (!component) return undefined;
    const resolved = await this.library.resolve(component);
    // A linked model may since have been replaced by one that the user did not write.
    const consent = keptConsent({ component, consent: team.consent }, resolved, "nothing");
    return { ...team, component: resolved, consent };
  }
}
