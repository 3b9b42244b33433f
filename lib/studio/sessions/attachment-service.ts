import { parse } from "node:path";
import { isTeamwrightError, TeamwrightError } from "@/lib/base/errors";
import { baseName } from "@/lib/base/file-reference";
import { normalized } from "@/lib/base/normalize";
import type { Component } from "@/lib/config/component";
import { chosenContextWindow } from "@/lib/config/kinds/models/model-info";
import { typeOf } from "@/lib/config/registry";
import { allComponents } from "@/lib/config/walk";
import { hostedModelOf } from "@/lib/models/catalog/hosted-model";
import { findContextWindow } from "@/lib/models/catalog/pin-abilities";
import type { OpenPriceList } from "@/lib/models/catalog/price-list";
import { type Attached, attachmentProblem, formatSize, MAX_IMAGE_BYTES, withNote } from "@/lib/protocol/attachments";
import type { ChatMessage, Image } from "@/lib/protocol/messages";
import { rasterTypeOf } from "@/lib/protocol/raster";
import { MOST_FILE_BYTES, type NewFile, type Workspaces } from "@/lib/runs/workspaces";
import type { TeamService } from "../teams/team-service";
import type { SessionService } from "./session-service";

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
/** The least that is shown of a document that does not fit, which is enough to tell its columns or its subject. */
const SHORTEST_OPENING = 1500;

interface Room {
  /** The characters of documents that one message may hold: about a quarter of the smallest window in the team. */
  characters: number;
  /** A local server often has a far smaller window than its model's name suggests, and refuses a prompt beyond it. */
  mayBeSmaller: boolean;
}

interface Contents {
  /** Absent for a file that is no document, or that cannot be read. */
  text?: string;
  remarks: string[];
}

async function roomIn(team: Component, openPriceList: OpenPriceList): Promise<Room> {
  const models = allComponents(team).flatMap(({ component }) => (typeOf(component) === "model" ? component : []));
  const windows = await Promise.all(models.map((model) => findContextWindow(model, openPriceList)));
  return {
    characters: Math.min(MOST_TEXT, ...windows),
    mayBeSmaller: models.some((model) => !chosenContextWindow(model) && !hostedModelOf(model)),
  };
}

/** For each attempt, a name that every system takes, and that is not hidden. */
function namesFor(sent: string): NewFile["nameFor"] {
  const safe = baseName(normalized(sent)).replace(/[\p{C}\p{Zl}\p{Zp}<>:"|?*]/gu, "_");
  const { name, ext } = parse(safe.replace(/^[.\s]+|(?<![.\s])[.\s]+$/g, "") || "file");
  const [stem, ending] = [[...name].slice(0, 50).join(""), [...ext].slice(0, 12).join("")];
  return (attempt) => (attempt === 1 ? stem + ending : `${stem}-${attempt}${ending}`);
}

async function contentsOf({ name, bytes }: SentFile): Promise<Contents> {
  if (rasterTypeOf(bytes)) return { remarks: ["an image"] };
  try {
    const { readDocument } = await import("@/lib/documents/read-document");
    const { pages, notes } = await readDocument(bytes, name);
    return { text: pages.join("\n\n").trim(), remarks: notes };
  } catch (error) {
    if (!isTeamwrightError(error)) throw error;
    return { remarks: [`its text is not shown. ${error.message}`] };
  }
}

/** Measured in bytes, because a character of Chinese takes as many tokens as several Latin letters. */
function openingOf(text: string, bytes: number): string {
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(bytes));
  return text.slice(0, Math.max(read, SHORTEST_OPENING)).replace(/\p{Surrogate}/u, "");
}

/** Documents that fit are shown whole, and the others share the room that is left. */
function describe<File extends Contents>(files: File[], room: Room): (File & Pick<Attached, "remark">)[] {
  let left = room.characters;
  const tooLong = files.filter(({ text = "" }) => {
    if (text.length > left) return true;
    left -= text.length;
    return false;
  });
  const share = room.mayBeSmaller ? 0 : Math.floor(left / tooLong.length);
  return files.map((file) => {
    const { text } = file;
    const remarks = file.remarks.join(" ");
    if (text === undefined) return { ...file, remark: remarks };
    const noted = (remark: string): string => (remarks ? `${remark}. ${remarks}` : remark);
    if (!tooLong.includes(file)) return { ...file, remark: noted("its text is below") };
    const remark = noted(`too long to show, at ${text.length} characters, so only its start is below`);
    return { ...file, remark, text: openingOf(text, share) };
  });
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
    // Reading is the slow part, and comes first, so that a failure or a kill during it leaves no file behind.
    const read = [];
    for (const { name, bytes } of sent) {
      const nameFor = namesFor(name);
      read.push({ file: { nameFor, bytes }, contents: await contentsOf({ name: nameFor(1), bytes }) });
    }
    const names = await this.workspaces.addFiles(
      sessionId,
      read.map(({ file }) => file),
    );
    const saved = read.map(({ file, contents }, index) => ({
      name: names[index] as string,
      size: file.bytes.length,
      ...contents,
    }));
    const attached = describe(saved, await roomIn(team.component, this.openPriceList));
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
