import { type Database, newId } from "@/db/database";
import { insertSet } from "@/db/evals/test-sets";
import { insertTeamOnce } from "@/db/teams/gallery-teams";
import type { VersionOrigin } from "@/db/teams/team-versions";
import {
  eraseDeletedTeam,
  extendTeamConsent,
  insertTeam,
  setTeamDeleted,
  type Team,
  updateTeam,
} from "@/db/teams/teams";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { type Component, teamName } from "@/lib/config/component";
import { type Connection, withModel } from "@/lib/config/connections/connect-model";
import { allows, consentItemId, consentItemsOf, isImplied } from "@/lib/config/consent/consent";
import { isForeign, markForeign } from "@/lib/config/consent/foreign";
import type { ConsentItem } from "@/lib/config/consent-item";
import { importComponent } from "@/lib/config/io/import";
import { type LibraryLink, linksIn } from "@/lib/config/library-link";
import { assertTeamSize } from "@/lib/config/parse/team-size";
import { templates } from "@/lib/config/templates";
import { allComponents } from "@/lib/config/walk";
import { neededInstalls } from "@/lib/tools/python/packages";
import type { LibraryService } from "../library/library-service";
import type { SecretStore } from "../settings/secret-store";
import { type Admitted, admit, assertTeamOrAgent, consentAfter } from "./team-admission";
import { type Grant, keptConsent } from "./team-consent";
import { noSuchTeam, TeamReader } from "./team-reader";

export type NewTeam = Pick<Team, "component" | "consent">;

interface TeamChange {
  component: Component;
  /** The revision that was edited. Without it, the change replaces whatever is stored. */
  revision?: number | undefined;
  grant: Grant;
  /** For the history. Only edits that follow one another closely are kept as one version. */
  origin?: VersionOrigin;
  /** Who is editing. One editor's versions are never merged into another's. */
  editor?: string;
  /** Edits that the change replaces before they were saved. They are kept as a version. */
  unsaved?: Component | undefined;
}

/** An edit that takes a part away starts a new version, so that the history has the part as it last was. */
function removesNothing(before: Component | undefined, after: Component): boolean {
  return before !== undefined && allComponents(after).length >= allComponents(before).length;
}

function movedKeys(count: number): string[] {
  return count
    ? [`${count === 1 ? "A key in the file was" : "The keys in the file were"} moved to the secret store.`]
    : [];
}

/** Makes and changes teams, and keeps what each is allowed. */
export class TeamService extends TeamReader {
  constructor(
    database: Database,
    library: LibraryService,
    private readonly secrets: SecretStore,
    private readonly appdir: string,
  ) {
    super(database, library);
  }

  /** The last step of `SessionService.eraseWithTeam`, which removes the sessions first. */
  erase(id: string): Promise<void> {
    return eraseDeletedTeam(this.database, id);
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
    // Playing a script twice should not leave two teams. Each try has a session of its own.
    const isUntouched = (team: Team): boolean =>
      team.revision === 1 && sameJson(team.consent, consent) && sameJson(team.component, component);
    const earlier = keepsScript ? (await this.list({ limit: 50 }, { search: teamName(component) })).items : [];
    const team = earlier.find(isUntouched) ?? (await insertTeam(this.database, component, consent));
    if (template.testSet) {
      // The set has its team's id, so a team that is used again gets no second one.
      const cases = template.testSet.cases.map((one) => ({ id: newId(), case: one }));
      await insertSet(this.database, { id: team.id, teamId: team.id, name: template.testSet.name }, cases);
    }
    return team;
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
    return {
      team: await insertTeam(this.database, component, granted),
      notes: [...imported.notes, ...movedKeys(keyCount)],
    };
  }

  /** Like `import`, but adds nothing while the team that this `key` last gave has not been deleted. */
  async importOnce(
    document: unknown,
    key: string,
    grant: Grant = "nothing",
  ): Promise<{ id: string; isNew: boolean; notes: string[] }> {
    const imported = importComponent(document);
    assertTeamOrAgent(imported.component);
    const { component, granted, keyCount } = await this.admit(imported.component, grant);
    const added = await insertTeamOnce(this.database, key, { component, consent: granted });
    return { ...added, notes: added.isNew ? [...imported.notes, ...movedKeys(keyCount)] : [] };
  }

  /** A team made from `base`, which keeps the consent that `base` has. It is not stored until it is given to `add`. */
  async derive(base: Team, document: Component, grant: Grant): Promise<NewTeam> {
    assertTeamOrAgent(document);
    const admitted = await this.admit(document, grant);
    const { component } = admitted;
    return { component, consent: consentAfter(keptConsent(base, component, grant), admitted) };
  }

  async save(id: string, { origin = "replaced", ...change }: TeamChange): Promise<Team> {
    assertTeamSize(change.component, "This team");
    assertTeamOrAgent(change.component);
    const stored = await this.live(id);
    const present = await this.readable(stored);
    const before = present?.component;
    const admitted = await this.admit(change.component, change.grant);
    const { component } = admitted;
    const revision = change.revision ?? stored.revision;
    // An edit that is sent again, because the answer to it was lost, is no conflict.
    if (origin === "edited" && present && sameJson(before, component)) return present;
    const team = await updateTeam(this.database, {
      id,
      revision,
      component,
      consent: consentAfter(keptConsent(present ?? stored, component, change.grant), admitted),
      origin,
      editor: change.editor,
      unsaved: change.unsaved,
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

  /** Saves an earlier version as the newest, so the history loses nothing. */
  async restoreVersion(id: string, revision: number, grant: Grant = "nothing", edited?: Component): Promise<Team> {
    const { component } = await this.atRevision(id, revision);
    if (edited) assertTeamSize(edited, "This team");
    const unsaved = edited && (await this.admit(edited, grant)).component;
    return this.save(id, { component, grant, origin: "restored", unsaved });
  }

  /** Keeps the model in the Library and links the team to it. Typing an address and a key is consent to use them. */
  async connectModel(id: string, connection: Connection): Promise<Team> {
    const { component, revision } = await this.get(id);
    const model = (await this.library.connect(connection, id)).component;
    if (!isForeign(model)) await this.allow(id, consentItemsOf(model).map(consentItemId));
    return this.save(id, {
      component: withModel(component, model),
      revision,
      grant: "nothing",
      origin: "edited",
      editor: newId(),
    });
  }

  /** A part that the team is not yet allowed to use is marked, so that saving it does not get it past review. */
  async forReuse(id: string, part: Component): Promise<Component> {
    const { consent } = await this.get(id);
    return consentItemsOf(part).every((consentItem) => isImplied(consentItem) || allows(consent, consentItem))
      ? part
      : markForeign(part);
  }

  /** What the team would do that the user has not allowed. */
  async review(team: NewTeam): Promise<ConsentItem[]> {
    const credentials = await this.secrets.credentials(team.consent);
    const installs = await neededInstalls(team.component, this.appdir);
    return [
      ...credentials.unconsented(team.component),
      ...installs.filter((consentItem) => !allows(team.consent, consentItem)),
    ];
  }

  async allow(id: string, consentItemIds: string[]): Promise<void> {
    await this.live(id);
    await extendTeamConsent(this.database, id, () => consentItemIds);
  }

  async delete(id: string): Promise<void> {
    await this.live(id);
    await setTeamDeleted(this.database, id, true);
  }

  async restore(id: string): Promise<void> {
    if (!(await setTeamDeleted(this.database, id, false))) throw noSuchTeam(id);
  }

  /** A model that an edit gives to one more agent becomes the last used. */
  private async noteModelUse(before: Component | undefined, after: Component): Promise<void> {
    const [had, has] = [before ? linksIn(before) : [], linksIn(after)];
    const countIn = (links: LibraryLink[], id: string): number => links.filter((link) => link.id === id).length;
    const added = has.find(({ id }) => countIn(has, id) > countIn(had, id));
    if (added) await this.library.markUsed(added.id);
  }

  private async admit(document: Component, grant: Grant): Promise<Admitted> {
    return admit(await this.library.resolve(document), grant, this.secrets);
  }
}
