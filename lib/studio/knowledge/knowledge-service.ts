import { subtle } from "node:crypto";
import type { Database } from "@/db/database";
import {
  type CollectionRow,
  ensureCollection,
  findCollection,
  listCollections,
  type PassageCounts,
  setEmbedding,
  setFailure,
} from "@/db/knowledge/collections";
import { changePassage, listPassages } from "@/db/knowledge/passages";
import { deleteCollection, deleteSource } from "@/db/knowledge/removal";
import { findCopy, listSources, putEntry, putFile } from "@/db/knowledge/sources";
import type { Page } from "@/db/paging";
import { TeamwrightError } from "@/lib/base/errors";
import type { Embedding } from "@/lib/config/connections/embedding";
import type { Found, Knowledge, Search } from "@/lib/memory/knowledge";
import { readPassages } from "@/lib/memory/read-passages";
import type { SecretStore } from "../settings/secret-store";
import { Embedders } from "./embedders";
import { Indexer } from "./indexer";
import { refusalNotes } from "./refusals";
import { search } from "./search";
import type { AddedFile, CollectionDetails, CollectionView, Download, PassageView } from "./views";

const MAX_ENTRY_CHARACTERS = 4000;
const PAGE_SIZE = 50;
/** Work that no process has touched for this long has been left by one that died. */
const ABANDONED_MS = 30_000;

function checkedName(written: string): string {
  const name = written.trim();
  if (/[^.]/.test(name) && name.length <= 512 && !/\p{Cc}/u.test(name)) return name;
  throw new TeamwrightError(
    "bad_request",
    "A collection's name is one line of up to 512 characters; try one such as manuals.",
  );
}

function checkedEntry(written: string): string {
  const text = written.trim();
  if (text && text.length <= MAX_ENTRY_CHARACTERS) return text;
  throw new TeamwrightError(
    "bad_request",
    `An entry has from 1 to ${MAX_ENTRY_CHARACTERS} characters; add a longer text as a file.`,
  );
}

function gone(what: string): TeamwrightError {
  return new TeamwrightError("not_found", `That ${what} does not exist; it may have been deleted.`);
}

function toView({ id, name, embedding, passages, pending, failure }: CollectionRow & PassageCounts): CollectionView {
  return { id, name, embedding, passages, pending, failure: pending ? failure : null };
}

/** Collections of passages, by name. Adding returns once the text is stored, and indexing follows in the background. */
export class KnowledgeService implements Knowledge {
  private readonly embedders: Embedders;
  private readonly indexer: Indexer;

  constructor(
    private readonly database: Database,
    secrets: SecretStore,
    appdir: string,
  ) {
    this.embedders = new Embedders(appdir, secrets);
    this.indexer = new Indexer(database, this.embedders);
  }

  /** Takes up the indexing that the last stop cut off. */
  async start(): Promise<void> {
    this.indexer.tidy();
    for (const { name, pending } of await listCollections(this.database)) if (pending) void this.index(name);
  }

  close(): Promise<void> {
    return this.indexer.close();
  }

  get download(): Download | null {
    return this.embedders.local.download ?? null;
  }

  async list(): Promise<CollectionView[]> {
    return (await listCollections(this.database)).map(toView);
  }

  /** Looking at a collection also takes up indexing that another process left half done. */
  async get(name: string): Promise<CollectionDetails> {
    const row = await this.find(name);
    const stored = await listSources(this.database, row.id);
    const sum = (field: keyof PassageCounts): number => stored.reduce((total, source) => total + source[field], 0);
    const view = toView({ ...row, passages: sum("passages"), pending: sum("pending") });
    if (view.pending && !view.failure && Date.now() - row.indexedAt > ABANDONED_MS && !this.indexer.isRunning(name))
      void this.index(name);
    const refusals = await refusalNotes(this.database, row.id);
    const sources = stored.map(({ hash, collectionId, createdAt, ...source }) => ({
      ...source,
      notes: source.notes.concat(refusals.get(source.id) ?? []),
      isFile: hash !== null,
    }));
    return { ...view, sources, download: row.embedding.type === "local" ? this.download : null };
  }

  async create(name: string, embedding?: Embedding): Promise<CollectionDetails> {
    if (await findCollection(this.database, checkedName(name)))
      throw new TeamwrightError(
        "conflict",
        `There is already a collection named “${name.trim()}”; choose another name.`,
      );
    return this.get((await this.ensure(name, embedding)).name);
  }

  /** `embedding` applies only if the collection has to be made. */
  private ensure(name: string, embedding: Embedding = { type: "local" }): Promise<CollectionRow> {
    return ensureCollection(this.database, checkedName(name), embedding);
  }

  /** With another model, every passage is indexed again. With the same, indexing that failed is tried again. */
  async setEmbedding(name: string, embedding: Embedding): Promise<void> {
    const collection = await this.ensure(name, embedding);
    await setEmbedding(this.database, collection.id, embedding);
    void this.index(collection.name);
  }

  async delete(name: string): Promise<void> {
    await deleteCollection(this.database, (await this.find(name)).id);
  }

  async clear(name: string): Promise<void> {
    const collection = await findCollection(this.database, name);
    if (collection) await deleteSource(this.database, collection.id);
  }

  /** Makes the collection if need be. The same content is not added twice, and a changed file replaces its namesake unless told not to. */
  async addFile(
    collection: string,
    file: { name: string; bytes: Uint8Array; replaces?: boolean | undefined },
    embedding?: Embedding,
  ): Promise<AddedFile> {
    const name =
      file.name
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim()
        .normalize() || "Untitled";
    const hash = Buffer.from(await subtle.digest("SHA-256", file.bytes)).toString("hex");
    const existing = await findCollection(this.database, checkedName(collection));
    const copy = existing && (await findCopy(this.database, existing.id, { name, hash }));
    if (copy) return { name: copy.name, outcome: "unchanged", notes: [] };
    const { pages, notes, passages } = await readPassages({ bytes: file.bytes, name });
    const row = existing ?? (await this.ensure(collection, embedding));
    const source = { name, hash, notes, pages, passages, replaces: file.replaces };
    const isReplacement = await putFile(this.database, row.id, source);
    if (isReplacement === undefined) throw gone("collection");
    await setFailure(this.database, row.id, null);
    await this.indexer.begin(row);
    return { name, outcome: isReplacement ? "replaced" : "added", notes };
  }

  async write({ collection, source, text }: Parameters<Knowledge["write"]>[0]): Promise<string | undefined> {
    const content = checkedEntry(text);
    const { id, name } = await this.ensure(collection);
    const sourceId = await putEntry(this.database, id, { name: source, content });
    const failure = sourceId && (await this.indexer.indexNow(name, sourceId));
    if (failure) return `The entry is kept, but can be found by keyword only. ${failure}`;
    return sourceId && (await refusalNotes(this.database, id)).get(sourceId);
  }

  async deleteSource(collection: string, sourceId: string): Promise<void> {
    await deleteSource(this.database, (await this.find(collection)).id, sourceId);
  }

  async passages(collection: string, sourceId: string, after = 0): Promise<Page<PassageView>> {
    const batch = { collectionId: (await this.find(collection)).id, sourceId, limit: PAGE_SIZE + 1 };
    const rows = await listPassages(this.database, batch, after);
    const items = rows.slice(0, PAGE_SIZE).map(({ id, content, page }) => ({ id, content, page }));
    return { items, next: rows.length > PAGE_SIZE ? String(items.at(-1)?.id) : null };
  }

  /** `null` deletes it. `edited` is the text that the caller saw, and any other that is stored gives a conflict. */
  async changePassage(collection: string, id: number, content: string | null, edited?: string): Promise<void> {
    const row = await this.find(collection);
    const place = { collectionId: row.id, id };
    if (!(await changePassage(this.database, place, content === null ? null : checkedEntry(content), edited)))
      throw gone("passage");
    if (content !== null) await this.indexer.begin(row);
  }

  /** Resolves once the collection is fully indexed, or with the reason why it is not. */
  index(name: string): Promise<string | undefined> {
    return this.indexer.index(name);
  }

  /** A sentence for each source with passages that the embedding server refused. */
  async refusals(name: string): Promise<string[]> {
    const row = await findCollection(this.database, name);
    if (!row) return [];
    const notes = await refusalNotes(this.database, row.id);
    const listed = await listSources(this.database, row.id);
    return listed.flatMap((source) => (notes.has(source.id) ? `${source.name}: ${notes.get(source.id)}` : []));
  }

  search(request: Search, signal = new AbortController().signal): Promise<Found> {
    return search(request, { database: this.database, embedders: this.embedders, signal });
  }

  private async find(name: string): Promise<CollectionRow> {
    const row = await findCollection(this.database, name);
    if (!row) throw gone("collection");
    return row;
  }
}
