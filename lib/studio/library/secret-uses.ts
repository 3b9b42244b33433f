import type { Database } from "@/db/database";
import { listCollections } from "@/db/knowledge/collections";
import { listGalleries } from "@/db/library/galleries";
import { listDeletedParts } from "@/db/library/library-parts";
import { sweepSecrets } from "@/db/settings/generated-secrets";
import { pinnedTeams, teamTexts, versionTexts } from "@/db/settings/secret-mentions";
import { readComponent } from "@/db/stored-json";
import type { Component } from "@/lib/config/component";
import { galleryName } from "@/lib/config/io/gallery";
import { findKind } from "@/lib/config/registry";
import { parseConfig } from "@/lib/config/resolve";
import { allComponents } from "@/lib/config/walk";
import type { SecretStore, SecretSummary } from "../settings/secret-store";
import type { LibraryService } from "./library-service";

export const SWEEP_INTERVAL_MS = 6 * 3_600_000;
/** A tab's undo history and a browser's draft may still refer to a key that nothing stored does. */
const GRACE_MS = 7 * 24 * 3_600_000;

export type SecretUse =
  | { by: "team" | "deleted_team" | "model" | "part" | "gallery" | "collection" | "history"; name: string }
  | { by: "runs"; count: number };

export interface SecretListing {
  /** Earlier versions and runs are among the uses only of a secret that nothing else uses. */
  items: (SecretSummary & { uses: SecretUse[] })[];
  /** The generated secrets that nothing uses. They are not among the items, and go once their time is up. */
  unused: string[];
}

/** References, and whole values, as which code tools list their secrets. It needs no config to be valid. */
function namesIn(json: string): Set<string> {
  return new Set(Array.from(json.matchAll(/\$\{(\w+)\}|"(\w+)"(?!:)/g), (match) => String(match[1] ?? match[2])));
}

/** With the keys that its models fall back on. */
function secretsUsedBy(root: Component): string[] {
  const defaultKeys = allComponents(root).flatMap(({ component }) => {
    const kind = findKind(component.provider);
    const config = kind?.endpoint && parseConfig(kind, component.config).data;
    return (config && kind.endpoint?.(config).defaultKey) ?? [];
  });
  return [...namesIn(JSON.stringify(root)), ...defaultKeys];
}

/** Finds what uses each secret, and deletes the generated ones that have gone out of use. */
export class SecretUses {
  constructor(
    private readonly database: Database,
    private readonly secrets: SecretStore,
    private readonly library: LibraryService,
  ) {}

  async sweep(graceMs = GRACE_MS): Promise<SecretListing> {
    const summaries = await this.secrets.list();
    if (!summaries.length) return { items: [], unused: [] };
    const uses = new Map(summaries.map(({ name }): [string, SecretUse[]] => [name, []]));
    for await (const { names, use } of this.presentUses()) for (const name of new Set(names)) uses.get(name)?.push(use);
    await this.addEarlierUses([...uses].filter(([, found]) => !found.length));
    const checked = new Map([...uses].map(([name, found]) => [name, found.length > 0]));
    const { deleted, waiting } = await sweepSecrets(this.database, checked, graceMs);
    const items = summaries
      .filter(({ name }) => !deleted.includes(name) && !waiting.includes(name))
      .map((secret) => ({ ...secret, uses: uses.get(secret.name) ?? [] }));
    return { items, unused: waiting };
  }

  private async *presentUses(): AsyncGenerator<{ names: Iterable<string>; use: SecretUse }> {
    for (const { name, type, component } of await this.library.list())
      yield { names: secretsUsedBy(component), use: { by: type === "model" ? "model" : "part", name } };
    for await (const { name, text, deletedAt } of teamTexts(this.database)) {
      const team = await this.resolved(text);
      const use: SecretUse = { by: deletedAt === null ? "team" : "deleted_team", name };
      yield { names: team ? secretsUsedBy(team) : namesIn(text), use };
    }
    for (const gallery of await listGalleries(this.database))
      yield { names: namesIn(JSON.stringify(gallery.parts)), use: { by: "gallery", name: galleryName(gallery) } };
    for (const { name, embedding } of await listCollections(this.database)) {
      if (embedding.type !== "openai") continue;
      const secret = embedding.secret ?? (embedding.base_url ? [] : "OPENAI_API_KEY");
      yield { names: [secret].flat(), use: { by: "collection", name } };
    }
  }

  /** A version can be restored, and a run resumed, retried or forked, only with the keys that it has. */
  private async addEarlierUses(secrets: [name: string, uses: SecretUse[]][]): Promise<void> {
    if (!secrets.length) return;
    const pinned = new Map<string, { names: Set<string>; count: number }>();
    for await (const { packed, read } of pinnedTeams(this.database)) {
      const { names, count } = pinned.get(packed) ?? { names: namesIn(await read()), count: 0 };
      pinned.set(packed, { names, count: count + 1 });
    }
    const deleted = await listDeletedParts(this.database);
    for (const [secret, uses] of secrets) {
      const holders = deleted.filter(({ component }) => namesIn(JSON.stringify(component)).has(secret));
      for (const name of await this.historiesWith(secret, holders)) uses.push({ by: "history", name });
      const count = [...pinned.values()].reduce((sum, team) => sum + (team.names.has(secret) ? team.count : 0), 0);
      if (count) uses.push({ by: "runs", count });
    }
  }

  /** The names of the teams that have a version with this secret, or with a link to a deleted model that holds it. */
  private async historiesWith(secret: string, holders: { id: string }[]): Promise<string[]> {
    const teams = new Map<string, string>();
    for await (const { id, name, text } of versionTexts(this.database, [secret, ...holders.map(({ id }) => id)])) {
      if (teams.has(id)) continue;
      const version = await this.resolved(text);
      if (namesIn(version ? JSON.stringify(version) : text).has(secret)) teams.set(id, name);
    }
    return [...teams.values()];
  }

  /** The copy of a linked model may name a key that the Library has since replaced. Undefined for a damaged document. */
  private async resolved(text: string): Promise<Component | undefined> {
    const component = readComponent(text);
    return component && this.library.resolve(component);
  }
}
