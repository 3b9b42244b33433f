import type { Database } from "@/db/database";
import type { Page, PageRequest } from "@/db/paging";
import { findVersion, listVersions, type TeamVersion, type VersionOrigin } from "@/db/team-versions";
import {
  eraseDeletedTeam,
  findTeam,
  findTeamText,
  insertTeam,
  listTeams,
  type StoredTeam,
  setTeamConsent,
  setTeamDeleted,
  type Team,
  type TeamFilter,
  updateTeam,
} from "@/db/teams";
import { type Component, classNameOf, TYPE_NOUNS } from "@/lib/config/component";
import { type Connection, withModel } from "@/lib/config/connect-model";
import { withKeysSeparated } from "@/lib/config/credentials";
import { assertRunnable } from "@/lib/config/diagnostics";
import { TeamwrightError } from "@/lib/config/errors";
import { assertShallow } from "@/lib/config/files/limits";
import { isForeign, markForeign } from "@/lib/config/foreign";
import { importComponent } from "@/lib/config/import";
import { sameJson } from "@/lib/config/json";
import { type LibraryLink, linksIn } from "@/lib/config/library-link";
import {
  allows,
  endpointConsent,
  extendConsent,
  isImplied,
  type Permit,
  permitId,
  permitsOf,
} from "@/lib/config/permits";
import { typeOf } from "@/lib/config/registry";
import { templates } from "@/lib/config/templates";
import { allComponents } from "@/lib/config/walk";
import { neededInstalls, possibleInstalls } from "@/lib/tools/python/packages";
import { LibraryService } from "./library-service";
import type { SecretStore } from "./secret-store";
import { type Grant, keptConsent } from "./team-consent";

export type { Grant };

interface TeamChange {
  component: Component;
  /** The revision that was edited. Without it, the change replaces whatever is stored. */
  revision?: number | undefined;
  grant: Grant;
  /** For the history. Only edits that follow one another closely are kept as one version. */
  origin?: VersionOrigin;
}

function assertTeamOrAgent(component: Component): void {
  const type = typeOf(component);
  if (!type || type === "team" || type === "agent") return;
  throw new TeamwrightError(
    "invalid_file",
    `${classNameOf(component.provider)} is ${TYPE_NOUNS[type]}; import a team or an agent.`,
  );
}

function noSuchTeam(id: string): TeamwrightError {
  return new TeamwrightError("not_found", `There is no team ${id}; pick one from the list of teams.`);
}

/** An edit that takes a part away starts a new version, so that the history has the part as it last was. */
function removesNothing(before: Component | undefined, after: Component): boolean {
  return before !== undefined && allComponents(after).length >= allComponents(before).length;
}

/** Every team that it gives has its linked models as the Library has them now. */
export class TeamService {
  private readonly library: LibraryService;

  constructor(
    private readonly database: Database,
    private readonly secrets: SecretStore,
    private readonly appdir: string,
  ) {
    this.library = new LibraryService(database, secrets);
  }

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

  /** The teams that can be opened. */
  async list(page: PageRequest): Promise<Page<Team>> {
    const { items, next } = await this.listStored(page);
    const teams = await Promise.all(items.map((stored) => this.readable(stored)));
    return { items: teams.filter((team) => team !== undefined), next };
  }

  /** As it is stored: perhaps deleted or damaged, and with its links not resolved. */
  findStored(id: string): Promise<StoredTeam | undefined> {
    return findTeam(this.database, id);
  }

  listStored(page: PageRequest, filter?: TeamFilter): Promise<Page<StoredTeam>> {
    return listTeams(this.database, page, filter);
  }

  /** The last step of `SessionService.eraseWithTeam`, which removes the sessions first. */
  erase(id: string): Promise<void> {
    return eraseDeletedTeam(this.database, id);
  }

  /** For rescuing a damaged team by hand. */
  async storedText(id: string): Promise<string> {
    const text = await findTeamText(this.database, id);
    if (text === undefined) throw noSuchTeam(id);
    return text;
  }

  /**
   * The user writes whatever such a team goes on to hold, so it needs no review. It gets the model last used, unless
   * it is wanted for its script.
   */
  async createFromTemplate(templateId: string, { keepsScript = false } = {}): Promise<Team> {
    const template = templates.find(({ id }) => id === templateId);
    if (!template) throw new TeamwrightError("not_found", `There is no template ${templateId}; reload the page.`);
    const [model] = keepsScript ? [] : await this.library.models();
    const component = model ? withModel(template.component, model.component) : template.component;
    const consent = keptConsent({ component: undefined, consent: "all" }, component, "nothing");
    // Looking at a template twice should not leave two teams.
    const isUntouched = (team: Team): boolean =>
      team.revision === 1 && sameJson(team.consent, consent) && sameJson(team.component, component);
    return (await this.list({ limit: 50 })).items.find(isUntouched) ?? insertTeam(this.database, component, consent);
  }

  /** The copy is allowed what the original is. */
  async duplicate(id: string): Promise<Team> {
    const { component, name, consent } = await this.get(id);
    return insertTeam(this.database, { ...component, label: `${name} copy` }, consent);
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

  /** A new team made from `base`, which keeps the consent that `base` has. It is stored only if it can run. */
  async derive(
    base: Team,
    document: unknown,
    { grant, allow = [] }: { grant: Grant; allow?: string[] | undefined },
  ): Promise<Team | { review: Permit[] }> {
    const imported = importComponent(document).component;
    assertTeamOrAgent(imported);
    const { component, granted } = await this.admit(imported, grant);
    assertRunnable(component);
    const consent = extendConsent(keptConsent(base, component, grant), [...granted, ...allow]);
    const unconsented = await this.review({ ...base, component, consent });
    const review = unconsented.filter((permit) => grant === "nothing" || !isImplied(permit));
    return review.length ? { review } : insertTeam(this.database, component, consent);
  }

  async save(id: string, { origin = "replaced", ...change }: TeamChange): Promise<Team> {
    assertShallow(change.component, "This team");
    assertTeamOrAgent(change.component);
    const stored = await this.live(id);
    const present = await this.readable(stored);
    const before = present?.component;
    const { component, granted } = await this.admit(change.component, change.grant);
    const revision = change.revision ?? stored.revision;
    // An edit that is sent again, because the answer to it was lost, is no conflict.
    if (origin === "edited" && present && sameJson(before, component)) return present;
    const team = await updateTeam(this.database, {
      id,
      revision,
      component,
      consent: extendConsent(keptConsent(present ?? stored, component, change.grant), granted),
      origin,
      mayMerge: origin === "edited" && removesNothing(before, component),
    });
    if (!team)
      throw new TeamwrightError(
        "conflict",
        "This team was changed somewhere else; load that version, or save yours over it.",
      );
    if (origin === "edited") await this.noteModelUse(before, component);
    return team;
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

  /** Saves an earlier version as the newest, so the history loses nothing. */
  async restoreVersion(id: string, revision: number): Promise<Team> {
    const { component } = await this.atRevision(id, revision);
    return this.save(id, { component, grant: "nothing", origin: "restored" });
  }

  /** Keeps the model in the Library and links the team to it. Typing an address and a key is consent to use them. */
  async connectModel(id: string, connection: Connection): Promise<Team> {
    const { component, revision } = await this.get(id);
    const model = (await this.library.connect(connection)).component;
    if (!isForeign(model)) await this.allow(id, permitsOf(model).map(permitId));
    return this.save(id, { component: withModel(component, model), revision, grant: "nothing", origin: "edited" });
  }

  /** A part that the team is not yet allowed to use is marked, so that saving it does not get it past review. */
  async forReuse(id: string, part: Component): Promise<Component> {
    const { consent } = await this.get(id);
    return permitsOf(part).every((permit) => isImplied(permit) || allows(consent, permit)) ? part : markForeign(part);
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
    await this.live(id);
    await setTeamDeleted(this.database, id, true);
  }

  async restore(id: string): Promise<void> {
    if (!(await setTeamDeleted(this.database, id, false))) throw noSuchTeam(id);
  }

  private async live(id: string): Promise<StoredTeam> {
    const stored = await this.findStored(id);
    if (!stored) throw noSuchTeam(id);
    if (stored.deletedAt === null) return stored;
    const message = `${stored.name} has been deleted; bring it back from the deleted teams on the Teams page.`;
    throw new TeamwrightError("not_found", message);
  }

  private async readable({ component, deletedAt: _, ...team }: StoredTeam): Promise<Team | undefined> {
    if (!component) return undefined;
    const resolved = await this.library.resolve(component);
    // A linked model may since have been replaced by one that the user did not write.
    const consent = keptConsent({ component, consent: team.consent }, resolved, "nothing");
    return { ...team, component: resolved, consent };
  }

  /** A model that an edit gives to one more agent becomes the last used. */
  private async noteModelUse(before: Component | undefined, after: Component): Promise<void> {
    const [had, has] = [before ? linksIn(before) : [], linksIn(after)];
    const countIn = (links: LibraryLink[], id: string): number => links.filter((link) => link.id === id).length;
    const added = has.find(({ id }) => countIn(has, id) > countIn(had, id));
    if (added) await this.library.markUsed(added.id);
  }

  /** A key that came in the document may go where the document sends it: it is not one of the user's secrets. */
  private async admit(
    document: Component,
    grant: Grant,
  ): Promise<{ component: Component; granted: string[]; keyCount: number }> {
    const resolved = await this.library.resolve(document);
    const before = new Set(permitsOf(resolved).map(permitId));
    const { component, names } = await this.secrets.sealLiterals(withKeysSeparated(resolved));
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
