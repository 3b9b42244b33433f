import type { Database } from "@/db/database";
import {
  findParts,
  listParts,
  markPartDeleted,
  markPartUsed,
  putPart,
  type StoredPart,
} from "@/db/library/library-parts";
import { listTeamsFollowing } from "@/db/teams/team-list";
import { TeamwrightError } from "@/lib/base/errors";
import { sameJson } from "@/lib/base/json";
import { type Component, classNameOf, withExtension } from "@/lib/config/component";
import {
  type Connection,
  connectionOf,
  isSameModel,
  modelFor,
  nameOfConnection,
} from "@/lib/config/connections/connection";
import { linksIn, linkTo, resolveLinks, unlinked } from "@/lib/config/library-link";
import { assertTeamSize } from "@/lib/config/parse/team-size";
import { typeOf } from "@/lib/config/registry";
import { withKeysSeparated } from "@/lib/config/secrets/credentials";
import { mapComponents } from "@/lib/config/walk";
import type { SecretStore } from "../settings/secret-store";
import type { LibraryPart, PartUser } from "./views";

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

  /** With an `id`, it replaces that part. Without one, saving what the Library already has adds nothing. */
  async save(part: { id?: string | undefined; name: string; component: Component }): Promise<LibraryPart> {
    const component = await this.admit(part.component);
    if (part.id && typeOf((await this.stored(part.id)).component) !== typeOf(component)) {
      throw new TeamwrightError("bad_request", "A part cannot change its type; save this one as a new part.");
    }
    const isTwin = (other: StoredPart): boolean => other.name === part.name && sameJson(other.component, component);
    const id = part.id ?? (await listParts(this.database)).find(isTwin)?.id;
    return this.get(await putPart(this.database, { id, name: part.name, component }));
  }

  /** The component that a connection stands for, with the key and settings of the model that it is based on. */
  async modelFor(connection: Connection): Promise<Component> {
    return modelFor(connection, connection.basedOn ? (await this.stored(connection.basedOn)).component : undefined);
  }

  /** Connecting a model that the Library has already only gives it the new key and abilities, if there are any. */
  async connect(connection: Connection): Promise<LibraryPart> {
    const { basedOn, ...typed } = connection;
    const twins = (await this.models()).filter(({ component }) => isSameModel(connectionOf(component), typed));
    const known = twins.find(({ id }) => id === basedOn) ?? twins[0];
    const component = await this.modelFor({ ...typed, basedOn: known?.id ?? basedOn });
    const model = await this.save({ id: known?.id, name: known?.name ?? nameOfConnection(connection), component });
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

  /** Teams that link to it keep it as their own. */
  async delete(id: string): Promise<void> {
    await this.stored(id);
    await markPartDeleted(this.database, id);
  }

  /** The document with its linked models as the Library has them now. */
  async resolve(document: Component): Promise<Component> {
    const ids = [...new Set(linksIn(document).map(({ id }) => id))];
    if (!ids.length) return document;
    const models = (await findParts(this.database, ids)).filter(({ component }) => isModel(component));
    return resolveLinks(document, models);
  }

  private async stored(id: string): Promise<StoredPart> {
    const [part] = await findParts(this.database, [id]);
    if (part && !part.isDeleted) return part;
    throw new TeamwrightError("not_found", `The Library has no part ${id}; it may have been deleted. Pick another.`);
  }

  private async present({ id, name, component }: StoredPart): Promise<LibraryPart> {
    const usable = isModel(component) ? linkTo({ id, component }) : await this.resolve(component);
    return { id, name, type: typeOf(component) ?? "tool", component: usable };
  }

  private async admit(document: Component): Promise<Component> {
    assertTeamSize(document, "This part");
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
