import { setImmediate as nextTask } from "node:timers/promises";
import { findImported, findOrigin, importSession } from "@/db/autogen-import/imports";
import type { Database } from "@/db/database";
import type { Team } from "@/db/teams/teams";
import { isTeamwrightError } from "@/lib/base/errors";
import { getAt, isObject, type Json, textOf } from "@/lib/base/json";
import { canonicalJson } from "@/lib/base/json/canonical";
import { isComponent } from "@/lib/config/component";
import { markForeign } from "@/lib/config/consent/foreign";
import { isGallery } from "@/lib/config/io/gallery";
import { importFile } from "@/lib/config/io/import";
import { readDocument } from "@/lib/config/io/read-document";
import { isBlankKey } from "@/lib/config/secrets/credentials";
import { templates } from "@/lib/config/templates";
import { type Counted, emptyReport, type ImportReport } from "@/lib/protocol/import-report";
import { loadSnapshot } from "@/lib/runs/journal/snapshot";
import type { GalleryService } from "../library/gallery-service";
import type { LibraryService } from "../library/library-service";
import type { SecretStore } from "../settings/secret-store";
import type { Grant } from "../teams/team-consent";
import type { TeamService } from "../teams/team-service";
import { jsonIn, originKey } from "./cells";
import { finishedSession } from "./finished-session";
import { readTables, type Tables } from "./read-tables";
import { type Transcript, TranscriptReader } from "./transcripts";

export interface ImporterParts {
  database: Database;
  teams: TeamService;
  galleries: GalleryService;
  library: LibraryService;
  secrets: SecretStore;
}

/** Such a setting decides where the user's own keys go. */
const ADDRESS_SETTING = /_(BASE_URL|API_BASE|ENDPOINT|HOST)$/;
const PLACEHOLDER_KEY = "your-api-key";
const HOME_FOR_ORPHANS = "Sessions without a team";

/** One import. What cannot be taken is noted, and the rest goes on. */
export class Importer {
  private readonly report = emptyReport();
  private readonly noted = new Set<string>();

  constructor(
    private readonly parts: ImporterParts,
    private readonly grant: Grant,
  ) {}

  async takeFile(bytes: Uint8Array, name: string): Promise<ImportReport> {
    const { value } = readDocument(bytes, name);
    if (isGallery(value)) await this.takeGallery(value, name);
    else {
      const { components, notes } = importFile(bytes, name);
      this.note(...notes);
      for (const component of components) await this.takeTeam(component);
    }
    return this.report;
  }

  async takeDatabase(path: string, name: string): Promise<ImportReport> {
    const tables = await readTables(path, name);
    const teams = new Map<unknown, Team>();
    for (const { id, component } of tables.team)
      await this.attempt(`Team ${id}`, async () => teams.set(id, await this.takeTeam(jsonIn(component) ?? null, id)));
    for (const { id, config } of tables.gallery)
      await this.attempt(`Gallery ${id}`, () => this.takeGallery(jsonIn(config) ?? null, "It"));
    for (const { config } of tables.settings) await this.takeSettings(jsonIn(config));
    await this.takeSessions(tables, teams);
    return this.report;
  }

  private async takeTeam(document: Json, row: unknown = null): Promise<Team> {
    const { database, teams } = this.parts;
    await nextTask();
    const key = originKey("team", row, canonicalJson(document));
    const known = await teams.find((await findOrigin(database, key)) ?? "");
    const { id, isNew, notes } = known
      ? { id: known.id, isNew: false, notes: [] }
      : await teams.importOnce(document, key, this.grant);
    this.count("teams", isNew);
    this.note(...notes);
    return known ?? teams.get(id);
  }

  private async takeGallery(value: Json, name: string): Promise<void> {
    const { outcome, notes } = await this.parts.galleries.add(value, name);
    this.count("galleries", outcome !== "unchanged");
    this.note(...notes);
  }

  private async takeSettings(settings: Json | undefined): Promise<void> {
    for (const entry of [getAt(settings, ["environment"])].flat().filter(isObject)) {
      const [name, value] = [String(entry.name), String(entry.value ?? "")];
      if (!isBlankKey(value)) await this.attempt(`The setting ${name}`, () => this.takeSecret(name, value));
    }
    const model = getAt(settings, ["default_model_client"]);
    if (!isComponent(model) || model.config.api_key === PLACEHOLDER_KEY) return;
    const part = { name: textOf(model.config.model) ?? "Default model", component: markForeign(model) };
    await this.attempt("The default model", () => this.parts.library.save(part));
  }

  private async takeSecret(name: string, value: string): Promise<void> {
    const { secrets } = this.parts;
    if ((await secrets.values()).get(name) === value) this.count("secrets", false);
    else if ((await secrets.list()).some((secret) => secret.name === name))
      this.note(`${name} already has another value here, which was kept.`);
    else if (ADDRESS_SETTING.test(name) && this.grant !== "everything")
      this.note(
        `${name} was left out, because your keys would go to that address; if it is yours, add it under Secrets in the Library.`,
      );
    else {
      await secrets.set(name, value);
      this.count("secrets", true);
    }
  }

  private async takeSessions(tables: Tables, teams: Map<unknown, Team>): Promise<void> {
    const reader = new TranscriptReader();
    let home: Team | undefined;
    for (const transcript of reader.read(tables)) {
      let team = teams.get(transcript.team);
      if (!team && !transcript.runs.length) continue;
      team ??= home ??= await this.takeHomeForOrphans();
      await this.takeSession(transcript, team);
    }
    if (reader.unreadableMessages)
      this.note(`${reader.unreadableMessages} of the messages could not be read; the others came over.`);
  }

  /** Runs that are new join the session, and its team hears them, also if the session has gone on here. */
  private async takeSession(transcript: Transcript, team: Team): Promise<void> {
    const { database } = this.parts;
    await nextTask();
    const keys = transcript.runs.map(({ key }) => key);
    const seen = await findImported(database, transcript.key, keys);
    const held = new Set(seen.runKeys);
    const runs = transcript.runs.filter(({ key }) => !held.has(key));
    if (runs.length && seen.isBusy) {
      const title = transcript.title ?? "New session";
      this.note(
        `“${title}” has a run under way here, so its new messages were left out; import again when that has ended.`,
      );
    } else if (runs.length || !seen.sessionId) {
      const before = seen.sessionId ? await loadSnapshot(database, seen.sessionId, seen.snapshot) : undefined;
      const session = finishedSession({ ...transcript, runs }, team, before);
      if (!(await importSession(database, session, seen))) return this.takeSession(transcript, team);
      this.report.runs.added += runs.length;
    }
    this.count("sessions", !seen.sessionId);
    this.report.runs.known += held.size;
  }

  private takeHomeForOrphans(): Promise<Team> {
    this.note(`Sessions whose team is gone are kept under “${HOME_FOR_ORPHANS}”.`);
    return this.takeTeam({ ...templates.find(({ id }) => id === "assistant")?.component, label: HOME_FOR_ORPHANS });
  }

  private async attempt(subject: string, take: () => Promise<unknown>): Promise<void> {
    await take().catch((error: unknown) => {
      if (!isTeamwrightError(error) || error.code === "unavailable") throw error;
      this.note(`${subject} was left out. ${error.message}`);
    });
  }

  private count(what: Counted, isNew: boolean): void {
    this.report[what][isNew ? "added" : "known"]++;
  }

  private note(...notes: string[]): void {
    for (const note of notes) {
      if (!this.noted.has(note)) this.report.notes.push(note);
      this.noted.add(note);
    }
  }
}
