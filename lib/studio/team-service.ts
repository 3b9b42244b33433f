import type { Database } from "@/db/database";
import type { Page, PageRequest } from "@/db/paging";
import { findTeam, insertTeam, listTeams, setTeamConsent, setTeamDeleted, type Team, updateTeam } from "@/db/teams";
import { type Component, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import { type Connection, modelFor, withModel } from "@/lib/config/connect-model";
import { withKeysSeparated } from "@/lib/config/credentials";
import { TeamwrightError } from "@/lib/config/errors";
import { importComponent } from "@/lib/config/import";
import { sameJson } from "@/lib/config/json";
import { allows, endpointConsent, extendConsent, type Permit, permitId, permitsOf } from "@/lib/config/permits";
import { typeOf } from "@/lib/config/registry";
import { templates } from "@/lib/config/templates";
import { neededInstalls, possibleInstalls } from "@/lib/tools/python/packages";
import type { SecretStore } from "./secret-store";

/** What a write allows: nothing new, the team's endpoints, or everything that it does now. */
export type Grant = "nothing" | "endpoints" | "everything";

interface TeamChange {
  component: Component;
  /** The revision that was edited. Without it, the change replaces whatever is stored. */
  revision?: number | undefined;
  grant: Grant;
}

/** A team that the user built stops being so when a program replaces it: consent then covers only what it did before. */
function itemised({ component, consent }: Team): string[] {
  const given = permitsOf(component)
    .filter((permit) => allows(consent, permit))
    .map(permitId);
  return [...given, ...(Array.isArray(consent) ? consent.filter((id) => id !== "all") : [])];
}

function assertTeamOrAgent(component: Component): void {
  const type = typeOf(component);
  if (!type || type === "team" || type === "agent") return;
  throw new TeamwrightError(
    "invalid_file",
    `${classNameOf(component.provider)} is ${TYPE_NOUNS[type]}; import a team or an agent.`,
  );
}

export class TeamService {
  constructor(
    private readonly database: Database,
    private readonly secrets: SecretStore,
    private readonly appdir: string,
  ) {}

  async get(id: string): Promise<Team> {
    const team = await findTeam(this.database, id);
    if (!team)
      throw new TeamwrightError(
        "not_found",
        `There is no team ${id}; it may have been deleted. Pick one from the list of teams.`,
      );
    return team;
  }

  find(id: string): Promise<Team | undefined> {
    return findTeam(this.database, id);
  }

  list(page: PageRequest): Promise<Page<Team>> {
    return listTeams(this.database, page);
  }

  /** The user writes whatever such a team goes on to hold, so it needs no review. */
  async createFromTemplate(templateId: string): Promise<Team> {
    const template = templates.find(({ id }) => id === templateId);
    if (!template) throw new TeamwrightError("not_found", `There is no template ${templateId}; reload the page.`);
    // Looking at a template twice should not leave two teams.
    const isUntouched = (team: Team): boolean =>
      team.revision === 1 && team.consent === "all" && sameJson(team.component, template.component);
    return (
      (await this.list({ limit: 50 })).items.find(isUntouched) ?? insertTeam(this.database, template.component, "all")
    );
  }

  /** A team with errors is stored too. It only cannot run. */
  async import(document: unknown, grant: Grant): Promise<{ team: Team; notes: string[] }> {
    const imported = importComponent(document);
    assertTeamOrAgent(imported.component);
    const { component, granted, keyCount } = await this.admit(imported.component, grant);
    const moved = keyCount
      ? [`${keyCount === 1 ? "A key in the file was" : "The keys in the file were"} moved to the secret store.`]
      : [];
    return { team: await insertTeam(this.database, component, granted), notes: [...imported.notes, ...moved] };
  }

  async save(id: string, change: TeamChange): Promise<Team> {
    assertTeamOrAgent(change.component);
    const stored = await this.get(id);
    const { component, granted } = await this.admit(change.component, change.grant);
    const revision = change.revision ?? stored.revision;
    const team = await updateTeam(this.database, {
      id,
      revision,
      component,
      consent: extendConsent(change.grant === "endpoints" ? itemised(stored) : stored.consent, granted),
    });
    if (!team)
      throw new TeamwrightError(
        "conflict",
        "This team was changed somewhere else; load that version, or save yours over it.",
      );
    return team;
  }

  /** The user has typed this address and key, which is consent to use them. */
  async connectModel(id: string, connection: Connection): Promise<Team> {
    const { component, revision } = await this.get(id);
    const model = await this.admit(modelFor(connection), "everything");
    await this.allow(id, model.granted);
    return this.save(id, { component: withModel(component, model.component), revision, grant: "nothing" });
  }

  /** What the team would do that the user has not allowed. */
  async review(team: Team): Promise<Permit[]> {
    const credentials = await this.secrets.credentials(team.consent);
    const installs = await neededInstalls(team.component, this.appdir);
    return [...credentials.unconsented(team.component), ...installs.filter((permit) => !allows(team.consent, permit))];
  }

  async allow(id: string, permitIds: string[]): Promise<void> {
    await setTeamConsent(this.database, id, extendConsent((await this.get(id)).consent, permitIds));
  }

  async delete(id: string): Promise<void> {
    await this.get(id);
    await setTeamDeleted(this.database, id, true);
  }

  async restore(id: string): Promise<Team> {
    await setTeamDeleted(this.database, id, false);
    return this.get(id);
  }

  /** A key that came in the document may go where the document sends it: it is not one of the user's secrets. */
  private async admit(
    document: Component,
    grant: Grant,
  ): Promise<{ component: Component; granted: string[]; keyCount: number }> {
    const before = new Set(permitsOf(document).map(permitId));
    const { component, names } = await this.secrets.sealLiterals(withKeysSeparated(document));
    const permits = permitsOf(component);
    const ownKeys = permits
      .filter((permit) => "secret" in permit && names.includes(permit.secret))
      .map(permitId)
      .filter((id) => !before.has(id));
    const granted =
      grant === "everything"
        ? [...permits, ...possibleInstalls(component)].map(permitId)
        : [...ownKeys, ...(grant === "endpoints" ? endpointConsent(component) : [])];
    return { component, granted, keyCount: names.length };
  }
}
