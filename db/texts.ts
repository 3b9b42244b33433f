// Packing: JSON in which every long string is replaced by a reference, so that a message's text is stored once
// however many events, requests and snapshots hold it.
import { createHash } from "node:crypto";
import { and, eq, inArray } from "drizzle-orm";
import type { Transaction } from "./database";
import { texts } from "./schema/sessions";
import { inBatches, inserter } from "./statements";

const MARK = "@@";
const MIN_LENGTH = 64;
const REFERENCE = /"@@([\w-]{16})/g;
const REFERENCE_LENGTH = MARK.length + 16;
/** It follows the reference, so that an image in a provider's request is the same stored text as in its message. */
const DATA_URL_START = /^data:[\w/+.-]{1,40};base64,/;

const insertTexts = inserter(texts, ["sessionId", "hash", "value"]);

/** For `JSON.stringify`. It puts each string that it takes out into `found`, by its hash. */
function replacer(found: Map<string, string>): (key: string, item: unknown) => unknown {
  return (_key, item) => {
    // A short string that looks like a reference is stored too, so that the mark is never ambiguous.
    if (typeof item !== "string" || (item.length < MIN_LENGTH && !item.startsWith(MARK))) return item;
    const [start = ""] = DATA_URL_START.exec(item) ?? [];
    const value = JSON.stringify(item.slice(start.length));
    const hash = createHash("sha256").update(value).digest("base64url").slice(0, 16);
    found.set(hash, value);
    return MARK + hash + start;
  };
}

/** A value as it reads inside packed JSON, for a query to look for. */
export function packedForm(value: unknown): string {
  return JSON.stringify(value, replacer(new Map()));
}

/** Packs each value and stores the strings that it refers to. */
export async function pack(transaction: Transaction, sessionId: string, values: unknown[]): Promise<string[]> {
  const found = new Map<string, string>();
  const replace = replacer(found);
  const packed = values.map((value) => JSON.stringify(value, replace));
  await insertTexts(
    transaction,
    Array.from(found, ([hash, value]) => ({ sessionId, hash, value })),
  );
  return packed;
}

export async function unpack<Value>(transaction: Transaction, sessionId: string, packed: string[]): Promise<Value[]> {
  const hashes = new Set(packed.flatMap((json) => [...json.matchAll(REFERENCE)].map(([, hash]) => hash as string)));
  const strings = new Map<string, string>();
  for (const batch of inBatches([...hashes])) {
    const rows = await transaction
      .select()
      .from(texts)
      .where(and(eq(texts.sessionId, sessionId), inArray(texts.hash, batch)))
      .all();
    for (const { hash, value } of rows) strings.set(MARK + hash, JSON.parse(value));
  }
  const restore = (_key: string, item: unknown): unknown => {
    if (typeof item !== "string") return item;
    const text = strings.get(item.slice(0, REFERENCE_LENGTH));
    return text === undefined ? item : item.slice(REFERENCE_LENGTH) + text;
  };
  return packed.map((json) => JSON.parse(json, json.includes(MARK) ? restore : undefined));
}
