// Packing: JSON in which every long string is replaced by a reference, so that a message's text is stored once
// however many events, requests and snapshots hold it.
import { hash as hashOf } from "node:crypto";
import { promisify } from "node:util";
import { deflateRaw, deflateRawSync, inflateRaw, inflateRawSync } from "node:zlib";
import { and, eq, inArray, sql } from "drizzle-orm";
import { jsonPieces } from "@/lib/base/json/pieces";
import type { Transaction } from "../database";
import { texts } from "../schema/sessions";
import { inBatches, inserter, prepared } from "../statements";
import { joinText, MIN_SPLIT_LENGTH, splitText } from "./text-pieces";

const MARK = "@@";
const MIN_LENGTH = 64;
const REFERENCE = /"@@[\w-]{16}/g;
const HASH_LENGTH = 16;
const REFERENCE_LENGTH = MARK.length + HASH_LENGTH;
/** It follows the reference, so that an image in a provider's request is the same stored text as in its message. */
const DATA_URL_START = /^data:[\w/+.-]{1,40};base64,/;

/** It starts packed JSON that has been compressed. No JSON starts so. */
const COMPRESSED = "~";
const MIN_COMPRESSED_LENGTH = 8192;
export const HASHES_PER_SELECT = 32;
/** V8 tells longer strings apart only by comparing them, so they make poor keys. */
const MAX_REMEMBERED_LENGTH = 16_000;

export const insertTexts = inserter(texts, ["sessionId", "hash", "value"]);

const selectTexts = prepared((builder) => {
  const hashes = Array.from({ length: HASHES_PER_SELECT }, (_, index) => sql.placeholder(String(index)));
  return builder
    .select({ hash: texts.hash, value: texts.value })
    .from(texts)
    .where(and(eq(texts.sessionId, sql.placeholder("sessionId")), inArray(texts.hash, hashes)))
    .prepare();
});

/** A long text's row holds the hashes of its pieces, which are rows of their own. */
export type StoredText = string | { isBase64: boolean; hashes: string[] };

function shortHashOf(value: string): string {
  return hashOf("sha256", value, "base64url").slice(0, HASH_LENGTH);
}

/** The reference of each string. */
export type References = Map<string, string>;

/** Large values with their packed JSON, whose texts are stored already. */
export type PackedAhead = Map<unknown, string>;

export type TextRow = typeof texts.$inferSelect;

/** Packs values for one transaction. */
export class Packer {
  /** The strings that it has taken out and that were not known to be stored. */
  readonly added: References = new Map();
  /** The characters of the rows that are still to be stored. */
  pendingSize = 0;
  /** By hash. */
  private readonly values = new Map<string, string>();
  /** The latest of the texts that are too long for `added`, by length. A team's state has a message once per agent. */
  private readonly long = new Map<number, { text: string; reference: string }>();

  /** `stored` holds strings that the session is known to have, which are neither hashed nor written again. */
  constructor(
    private readonly stored?: References,
    private readonly ahead?: PackedAhead,
  ) {}

  pack(value: unknown): string {
    return this.ahead?.get(value) ?? JSON.stringify(value, this.replace);
  }

  pieces(value: unknown): Iterable<string> {
    return jsonPieces(value, { replace: this.replace });
  }

  /** The rows that are still to be stored, which the caller now must store. */
  takeRows(sessionId: string): TextRow[] {
    const rows = Array.from(this.values, ([hash, value]) => ({ sessionId, hash, value }));
    this.values.clear();
    this.pendingSize = 0;
    return rows;
  }

  /** Stores the strings that the values packed so far refer to. */
  async store(transaction: Transaction, sessionId: string): Promise<void> {
    await insertTexts(transaction, this.takeRows(sessionId));
  }

  private readonly replace = (_key: string, item: unknown): unknown => {
    // A short string that looks like a reference is stored too, so that the mark is never ambiguous.
    if (typeof item !== "string" || (item.length < MIN_LENGTH && !item.startsWith(MARK))) return item;
    return this.stored?.get(item) ?? this.added.get(item) ?? this.add(item);
  };

  private add(text: string): string {
    const latest = this.long.get(text.length);
    if (latest?.text === text) return latest.reference;
    const [start = ""] = DATA_URL_START.exec(text) ?? [];
    const reference = MARK + this.addText(text.slice(start.length)) + start;
    if (text.length <= MAX_REMEMBERED_LENGTH) this.added.set(text, reference);
    else this.long.set(text.length, { text, reference });
    return reference;
  }

  private addText(text: string): string {
    if (text.length < MIN_SPLIT_LENGTH) return this.addRow(text);
    const { isBase64, pieces } = splitText(text);
    return this.addRow({ isBase64, hashes: pieces.map((piece) => this.addRow(piece)) });
  }

  private addRow(stored: StoredText): string {
    const value = JSON.stringify(stored);
    const hash = shortHashOf(value);
    this.values.set(hash, value);
    this.pendingSize += value.length;
    return hash;
  }
}

/** A value as it reads inside packed JSON, for a query to look for. */
export function packedForm(value: unknown): string {
  return new Packer().pack(value);
}

/** Packs each value and stores the strings that it refers to. */
export async function pack(transaction: Transaction, sessionId: string, values: unknown[]): Promise<string[]> {
  const packer = new Packer();
  const packed = values.map((value) => packer.pack(value));
  await packer.store(transaction, sessionId);
  return packed;
}

/** For long packed JSON that no query looks into. `unpack` reads both forms. */
export function compress(packed: string): string {
  if (packed.length < MIN_COMPRESSED_LENGTH || packed.startsWith(COMPRESSED)) return packed;
  return COMPRESSED + deflateRawSync(packed).toString("base64");
}

export async function compressOffThread(packed: string): Promise<string> {
  return COMPRESSED + (await promisify(deflateRaw)(packed)).toString("base64");
}

export function expand(stored: string): string {
  return stored.startsWith(COMPRESSED) ? inflateRawSync(Buffer.from(stored.slice(1), "base64")).toString() : stored;
}

export async function expandOffThread(stored: string): Promise<string> {
  if (!stored.startsWith(COMPRESSED)) return stored;
  return (await promisify(inflateRaw)(Buffer.from(stored.slice(1), "base64"))).toString();
}

/** The hashes that packed JSON, not compressed, refers to. */
export function hashesIn(packed: string): string[] {
  return packed.match(REFERENCE)?.map((reference) => reference.slice(-HASH_LENGTH)) ?? [];
}

/** The same, found as they are asked for. */
export function* eachHashIn(packed: string): Generator<string> {
  for (const [reference] of packed.matchAll(REFERENCE)) yield reference.slice(-HASH_LENGTH);
}

/** `strings` holds each of those texts under its hash. */
export function reviverOf(strings: Map<string, string>): (key: string, item: unknown) => unknown {
  return (_key, item) => {
    if (typeof item !== "string" || !item.startsWith(MARK)) return item;
    const text = strings.get(item.slice(MARK.length, REFERENCE_LENGTH));
    return text === undefined ? item : item.slice(REFERENCE_LENGTH) + text;
  };
}

export function restore<Value>(packed: string, strings: Map<string, string>): Value {
  return JSON.parse(packed, packed.includes(MARK) ? reviverOf(strings) : undefined);
}

export async function readRows(
  transaction: Transaction,
  sessionId: string,
  hashes: string[],
): Promise<Map<string, StoredText>> {
  const rows = new Map<string, StoredText>();
  for (const batch of inBatches([...new Set(hashes)], HASHES_PER_SELECT)) {
    const padded = Array.from({ length: HASHES_PER_SELECT }, (_, index) => batch[index] ?? "");
    for (const { hash, value } of await selectTexts(transaction).all({ ...padded, sessionId }))
      rows.set(hash, JSON.parse(value));
  }
  return rows;
}

export function pieceHashesIn(rows: Iterable<StoredText>): string[] {
  return [...rows].flatMap((row) => (typeof row === "string" ? [] : row.hashes));
}

export function textOf(row: StoredText, pieces: Map<string, StoredText>): string {
  if (typeof row === "string") return row;
  return joinText({ ...row, pieces: row.hashes.map((hash) => (pieces.get(hash) ?? "") as string) });
}

/** The whole texts of rows that have been read, by hash. */
async function joinRows(
  transaction: Transaction,
  sessionId: string,
  rows: Map<string, StoredText>,
): Promise<Map<string, string>> {
  const pieces = await readRows(transaction, sessionId, pieceHashesIn(rows.values()));
  return new Map(Array.from(rows, ([hash, row]) => [hash, textOf(row, pieces)]));
}

export async function unpack<Value>(transaction: Transaction, sessionId: string, stored: string[]): Promise<Value[]> {
  const packed = stored.map(expand);
  const rows = await readRows(transaction, sessionId, packed.flatMap(hashesIn));
  const strings = await joinRows(transaction, sessionId, rows);
  return packed.map((json) => restore(json, strings));
}
