import { parse } from "node:path";
import { type Attached, attachmentProblem, formatSize, MAX_IMAGE_BYTES, withNote } from "@/lib/config/attachments";
import type { Component } from "@/lib/config/component";
import { isTeamwrightError, TeamwrightError } from "@/lib/config/errors";
import { baseName } from "@/lib/config/file-reference";
import type { ChatMessage, Image } from "@/lib/config/messages";
import { rasterTypeOf } from "@/lib/config/raster";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { findContextWindow } from "@/lib/models/catalog/pin-abilities";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import { MOST_FILE_BYTES, type NewFile, type Workspaces } from "@/lib/runs/workspaces";
import type { SessionService } from "./session-service";
import type { TeamService } from "./team-service";

export interface SentFile {
  name: string;
  bytes: Uint8Array;
}

export interface Attachments {
  /** Under the names that they have in the work folder. */
  files: { name: string; size: number }[];
  /** What was typed, and under it the note for the model. */
  text: string;
  images: Image[];
}

const MOST_TEXT = 100_000;
/** What is shown of a document that does not fit, which is enough to tell its columns or its subject. */
const OPENING = 1500;

/** The characters of documents that one message may hold: about a quarter of the smallest window in the team. */
async function roomIn(team: Component, openPriceList: OpenPriceList): Promise<number> {
  const models = allComponents(team).filter(({ component }) => typeOf(component) === "model");
  const windows = await Promise.all(models.map(({ component }) => findContextWindow(component, openPriceList)));
  return Math.min(MOST_TEXT, ...windows);
}

/** For each attempt, a name that every system takes, and that is not hidden. */
function namesFor(sent: string): NewFile["nameFor"] {
  const safe = baseName(sent.normalize("NFC")).replace(/[\p{C}\p{Zl}\p{Zp}<>:"|?*]/gu, "_");
  const { name, ext } = parse(safe.replace(/^[.\s]+|[.\s]+$/g, "") || "file");
  const [stem, ending] = [[...name].slice(0, 50).join(""), [...ext].slice(0, 12).join("")];
  return (attempt) => (attempt === 1 ? stem + ending : `${stem}-${attempt}${ending}`);
}

async function describe({ name, bytes }: SentFile, room: number): Promise<Pick<Attached, "remark" | "text">> {
  if (rasterTypeOf(bytes)) return { remark: "an image" };
  try {
    const { readDocument } = await import("@/lib/documents/read-document");
    const { pages, notes } = await readDocument(bytes, name);
    const text = pages.join("\n\n").trim();
    const noted = (remark: string): string => (notes.length ? `${remark}. ${notes.join(" ")}` : remark);
    if (text.length <= room) return { remark: noted("its text is below"), text };
    const opening = text.slice(0, OPENING).replace(/\p{Surrogate}/u, "");
    return {
      remark: noted(`too long to show, at ${text.length} characters, so only its start is below`),
      text: opening,
    };
  } catch (error) {
    if (!isTeamwrightError(error)) throw error;
    return { remark: `its text is not shown. ${error.message}` };
  }
}

function assertWithinLimits(files: SentFile[]): void {
  const large = files.find(({ bytes }) => bytes.length > MAX_IMAGE_BYTES && rasterTypeOf(bytes));
  const problem = large
    ? `${large.name} is larger than ${formatSize(MAX_IMAGE_BYTES)}, the most that models take; scale it down.`
    : attachmentProblem(files.map(({ name, bytes }) => ({ name, size: bytes.length })));
  if (problem)
    throw new TeamwrightError(files.every(({ bytes }) => bytes.length) ? "too_large" : "bad_request", problem);
}

/** The files of a session's work folder, where its code and its file surfer find them. */
export class AttachmentService {
  constructor(
    private readonly sessions: SessionService,
    private readonly teams: TeamService,
    private readonly workspaces: Workspaces,
    private readonly openPriceList: OpenPriceList,
  ) {}

  /** Saves the files, and writes what the team is told of them. */
  async attach(sessionId: string, typed: string, sent: SentFile[]): Promise<Attachments> {
    assertWithinLimits(sent);
    const team = await this.teams.get((await this.sessions.get(sessionId)).teamId);
    let room = await roomIn(team.component, this.openPriceList);
    const attached: Attached[] = [];
    for (const { name: given, bytes } of sent) {
      const name = await this.workspaces.addFile(sessionId, { nameFor: namesFor(given), bytes });
      const description = await describe({ name, bytes }, room);
      room -= description.text?.length ?? 0;
      attached.push({ name, size: bytes.length, ...description });
    }
    return {
      files: attached.map(({ name, size }) => ({ name, size })),
      text: withNote(typed, attached),
      images: sent.flatMap(({ bytes }) => (rasterTypeOf(bytes) ? { data: Buffer.from(bytes).toString("base64") } : [])),
    };
  }

  /** The same, as the task of a run. */
  async task(sessionId: string, typed: string, sent: SentFile[]): Promise<string | ChatMessage> {
    const { text, images } = await this.attach(sessionId, typed, sent);
    if (!images.length) return text;
    return { source: "user", models_usage: null, metadata: {}, content: [text, ...images], type: "MultiModalMessage" };
  }

  async read(sessionId: string, name: string): Promise<Uint8Array> {
    await this.sessions.get(sessionId);
    const isInside = !name.includes("\0") && !name.split(/[/\\]/).includes("..");
    const bytes = isInside && (await this.workspaces.readFile(sessionId, name));
    if (bytes) return bytes;
    const most = formatSize(MOST_FILE_BYTES);
    throw new TeamwrightError("not_found", `The session has no file ${name} of up to ${most}; check the name.`);
  }
}
