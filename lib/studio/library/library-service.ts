import type { Database } from "@/db/database";
import {
  addPart,
  deletePart,
  findParts,
  listParts,
  markPartDeleted,
  markPartUsed,
  replacePart,
  type StoredPart,
} from "@/db/library/library-parts";
import { listTeamsFollowing } from "@/db/teams/team-list";
import { extendTeamConsent } from "@/db/teams/teams";
import { TeamwrightError } from "@/lib/base/errors";
import { freeName } from "@/lib/base/free-name";
import { type Component, classNameOf, withExtension } from "@/lib/config/component";
import {
  type Connection,
  connectionOf,
  hasSameSignIn,
  isSameModel,
  modelFor,
  nameOfConnection,
} from "@/lib/config/connections/connection";
import { assertReviewable } from "@/lib/config/consent/reviewable";
import { linksIn, linkTo, resolveLinks, unlinked } from "@/lib/config/library-link";
import { assertTeamSize } from "@/lib/config/parse/team-size";
import { typeOf } from "@/lib/config/registry";
import { withKeysSeparated } from "@/lib/config/secrets/credentials";
import { mapComponents } from "@/lib/config/walk";
import type { SecretStore } from "../settings/secret-store";
import { checkedConnection } from "./checked-connection";
import { consentForNewKey } from "./new-key-consent";
import type { LibraryPart, PartUser } from "./views";

interface PartChange {
  id?: string | undefined;
  name: string;
  component: Component;
  /** Of the part as it was when the edit began. Without it, the change replaces whatever is stored. */
  digest?: string | undefined;
}

const isModel = (component: Component): boolean => typeOf(component) === "model";

/** The models, agents, tools and other parts that the user keeps. Teams link to a model, and copy anything else. */
export class LibraryService {
  constructor(
    private readonly database: Database,
    private readonly secrets: SecretStore,
  ) {}

  /** The last used first. */
  async list(): Promise<LibraryPart[]> {
    return Promise.all((await listParts(this.database)).map((part) => this.present(part)));
  }

  async models(): Promise<LibraryPart[]> {
    return (await this.list()).filter(({ type }) => type === "model");
  }

  async get(id: string): Promise<LibraryPart> {
    return this.present(await this.stored(id));
  }

  /** With an `id`, it replaces that part, if it is still there. Adding what the Library already has adds nothing. */
  async save(part: PartChange): Promise<LibraryPart> {
    const { id, name, digest } = part;
    const component = await this.admit(part.component);
    const [stored] = id ? await findParts(this.database, [id]) : [];
    if (!id || !stored || stored.isDeleted) {
      if (digest)
        throw new TeamwrightError(
          "conflict",
          `${name} was deleted somewhere else; cancel, or save yours as a new part.`,
        );
      return this.get(await addPart(this.database, { name, component }));
    }
    const before = stored.component;
    if (typeOf(before) !== typeOf(component))
      throw new TeamwrightError("bad_request", "A part cannot change its type; save this one as a new part.");
    // The consent comes first, so that no call falls between the two and is refused.
    if (isModel(component)) await this.allowNewKey(id, before, component);
    await replacePart(this.database, { id, name, component, digest });
    return this.get(id);
  }

  /** The component that a connection stands for, with the key and settings of the model that it is based on. */
  async modelFor(connection: Connection): Promise<Component> {
    return modelFor(connection, connection.basedOn ? (await this.stored(connection.basedOn)).component : undefined);
  }

  /** Changes a model, and keeps every setting of it that the connection does not speak of. */
  async edit(id: string, name: string, typed: Connection, digest?: string): Promise<LibraryPart> {
    const [base] = await findParts(this.database, [id]);
    return this.save({ id, name, digest, component: modelFor(checkedConnection(typed), base?.component) });
  }

  /**
   * Connecting a model that the Library has already only gives it the new abilities. With another key it becomes a
   * second model, unless the first is linked to no team but `teamId`, which is the one that is being connected.
   */
  async connect(typed: Connection, teamId?: string): Promise<LibraryPart> {
    const { basedOn, ...connection } = checkedConnection(typed);
    const models = await this.models();
    const twins = models
      .filter(({ component }) => isSameModel(connectionOf(component), connection))
      .sort((left, right) => Number(right.id === basedOn) - Number(left.id === basedOn));
    const known = await this.modelToUpdate(twins, connection, teamId);
    const component = await this.modelFor({ ...connection, basedOn: (known ?? twins[0])?.id ?? basedOn });
    const name =
      known?.name ?? freeName(nameOfConnection(connection), (other) => models.some(({ name }) => name === other));
    const model = await this.save({ id: known?.id, name, component });
    await this.markUsed(model.id);
    return model;
  }

  markUsed(id: string): Promise<void> {
    return markPartUsed(this.database, id);
  }

  /** The teams that an edit of this model reaches. */
  async usersOf(id: string): Promise<PartUser[]> {
    return (await listTeamsFollowing(this.database, id)).map((team) => ({ id: team.id, name: team.name }));
  }

  /** A model's row stays, so that the teams that link to it keep it as their own. */
  async delete(id: string): Promise<void> {
    const { component } = await this.stored(id);
    await (isModel(component) ? markPartDeleted : deletePart)(this.database, id);
  }

  /** The document with its linked models as the Library has them now. */
  async resolve(document: Component): Promise<Component> {
    const ids = [...new Set(linksIn(document).map(({ id }) => id))];
    if (!ids.length) return document;
    const models = (await findParts(this.database, ids)).filter(({ component }) => isModel(component));
    return resolveLinks(document, models);
  }

  private async allowNewKey(id: string, before: Component, after: Component): Promise<void> {
    for (const user of await this.usersOf(id))
      await extendTeamConsent(this.database, user.id, (consent) => consentForNewKey(consent, before, after));
  }

  private async modelToUpdate(
    twins: LibraryPart[],
    connection: Connection,
    teamId: string | undefined,
  ): Promise<LibraryPart | undefined> {
    for (const twin of twins)
      if (hasSameSignIn(twin.component, await this.admit(modelFor(connection, twin.component)))) return twin;
    for (const twin of twins) {
      const [user, ...others] = await this.usersOf(twin.id);
      if (user && user.id === teamId && !others.length) return twin;
    }
    return undefined;
  }

  private async stored(id: string): Promise<StoredPart> {
    const [part] = await findParts(this.database, [id]);
    if (part && !part.isDeleted) return part;
    throw new TeamwrightError("not_found", `The Library has no part ${id}; it may have been deleted. Pick another.`);
  }

  private async present({ id, name, component, digest }: StoredPart): Promise<LibraryPart> {
    const usable = isModel(component) ? linkTo({ id, component }) : await this.resolve(component);
    return { id, name, type: typeOf(component) ?? "tool", component: usable, digest };
  }

  private async admit(document: Component): Promise<Component> {
    assertTeamSize(document, "This part");
    assertReviewable(document);
    if (!typeOf(document)) {
      const message = `${classNameOf(document.provider)} does not say what it is; give it a component_type, such as "tool".`;
      throw new TeamwrightError("bad_request", message);
    }
    // A model that held a link could come to hold itself.
    const own = isModel(document) ? mapComponents(document, unlinked) : document;
    const unplaced = withExtension(own, { position: undefined });
    return (await this.secrets.storeLiterals(withKeysSeparated(unplaced))).component;
  }
}
