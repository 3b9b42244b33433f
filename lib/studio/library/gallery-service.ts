import { createHash } from "node:crypto";
import { setImmediate } from "node:timers/promises";
import type { Database } from "@/db/database";
import { deleteGallery, findGallery, listGalleries, putGallery, type StoredGallery } from "@/db/library/galleries";
import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { canonicalJson } from "@/lib/base/json/canonical";
import type { Component } from "@/lib/config/component";
import { markForeign } from "@/lib/config/consent/foreign";
import { assertReviewable } from "@/lib/config/consent/reviewable";
import { type Gallery, galleryName, readGallery } from "@/lib/config/io/gallery";
import type { DocumentContent } from "@/lib/config/io/read-document";
import { assertShallow } from "@/lib/config/parse/limits";
import { withKeysSeparated } from "@/lib/config/secrets/credentials";
import type { OutboundGuard } from "@/lib/security/outbound/guard";
import type { SecretStore } from "../settings/secret-store";
import { readTeamFile } from "./read-team-file";
import type { AddedGallery, GallerySummary } from "./views";

/** Adding a gallery only parses it, and adding the same one again changes nothing. */
export class GalleryService {
  constructor(
    private readonly database: Database,
    private readonly secrets: SecretStore,
    private readonly guard: OutboundGuard,
  ) {}

  /** Newest first. */
  async list(): Promise<GallerySummary[]> {
    return (await listGalleries(this.database)).map((gallery) => ({
      id: gallery.id,
      name: galleryName(gallery),
      source: gallery.source,
      partCount: gallery.parts.length,
    }));
  }

  find(id: string): Promise<StoredGallery | undefined> {
    return findGallery(this.database, id);
  }

  async get(id: string): Promise<StoredGallery> {
    const gallery = await this.find(id);
    if (gallery) return gallery;
    throw new TeamwrightError("not_found", `There is no gallery ${id}; it may have been removed. Pick another.`);
  }

  /** From parsed JSON. `name` is for messages. */
  async add(value: Json, name = "This JSON"): Promise<AddedGallery> {
    assertShallow(value, name);
    return this.store(readGallery(value, name));
  }

  async addFile(bytes: Uint8Array, name: string): Promise<AddedGallery> {
    return this.addContent(await readTeamFile(bytes, name), name);
  }

  async addContent(content: DocumentContent, name: string, source?: string): Promise<AddedGallery> {
    const { gallery, notes } = readGallery(content.value, name);
    return this.store({ gallery, notes: [...content.notes, ...notes] }, source);
  }

  /** A gallery that came from this address before is brought up to date. */
  async addUrl(address: string, signal: AbortSignal): Promise<AddedGallery> {
    const { downloadGallery } = await import("./gallery-download");
    const bytes = await downloadGallery(this.guard, address, signal);
    return this.addContent(await readTeamFile(bytes, address), address, address);
  }

  /** Marked as someone else's work, so that what it would do is reviewed in whichever team it joins. */
  async part(id: string, index: number): Promise<Component> {
    const part = (await this.get(id)).parts[index];
    if (!part) throw new TeamwrightError("not_found", "The gallery no longer has that part; reload the page.");
    return markForeign(part);
  }

  async delete(id: string): Promise<void> {
    await this.get(id);
    await deleteGallery(this.database, id);
  }

  private async store(read: { gallery: Gallery; notes: string[] }, source?: string): Promise<AddedGallery> {
    const parts: Component[] = [];
    const notes = new Set(read.notes);
    for (const part of read.gallery.parts) assertReviewable(await setImmediate(part));
    for (const part of read.gallery.parts) {
      await setImmediate();
      const { component, names } = await this.secrets.storeLiterals(withKeysSeparated(part));
      if (names.length) notes.add("The keys in the gallery were moved to the secret store.");
      parts.push(component);
    }
    const gallery = { about: read.gallery.about, parts };
    const digest = createHash("sha256").update(canonicalJson(gallery)).digest("hex");
    const stored = await putGallery(this.database, { gallery, digest, source });
    return { ...stored, name: galleryName(gallery), notes: stored.outcome === "unchanged" ? [] : [...notes] };
  }
}
