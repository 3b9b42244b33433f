// Packing and unpacking of values that may be as large as a whole conversation. A transaction on SQLite holds up the
// process, so this takes many short ones. That is safe because a stored text never changes, and goes only with its session.
import { PIECE, parseInPieces } from "@/lib/base/json/pieces";
import { jsonSize } from "@/lib/base/json/size";
import { giveWay } from "@/lib/base/time-slice";
import type { Database, Work } from "../database";
import { hasSession } from "../deletion/visibility";
import { inBatches } from "../statements";
import {
  compressOffThread,
  expand,
  HASHES_PER_SELECT,
  hashesIn,
  insertTexts,
  type PackedAhead,
  Packer,
  pieceHashesIn,
  type References,
  readRows,
  restore,
  reviverOf,
  type StoredText,
  textOf,
} from "./texts";

/** In characters. Less than this is packed and stored within one transaction. */
const LARGE = 500_000;
const ROWS_PER_WRITE = 256;

interface Packing {
  sessionId: string;
  values?: unknown[];
  /** A snapshot's difference, which is also compressed. */
  delta?: unknown;
  stored?: References | undefined;
  /** It comes first in each transaction, and throws if the write that all this is for would fail. */
  check: Work<unknown>;
}

/** Stores the texts of values that are large together, ahead of the transaction that stores the values. */
export async function packAhead(database: Database, packing: Packing): Promise<PackedAhead | undefined> {
  const { sessionId, values = [], delta, stored, check } = packing;
  if (jsonSize([values, delta], LARGE) <= LARGE) return undefined;
  const [packer, ahead]: [Packer, PackedAhead] = [new Packer(stored), new Map()];
  async function store(): Promise<void> {
    for (const rows of inBatches(packer.takeRows(sessionId), ROWS_PER_WRITE)) {
      await database.write(sessionId, async (transaction) => {
        await check(transaction);
        await insertTexts(transaction, rows);
      });
    }
  }
  for (const value of [...values, delta].filter(Boolean)) {
    let packed = "";
    for (const piece of packer.pieces(value)) {
      packed += piece;
      await (packer.pendingSize > LARGE ? store() : giveWay());
    }
    ahead.set(value, value === delta ? await compressOffThread(packed) : packed);
  }
  await store();
  return ahead;
}

/** As `unpack`. It gives no values if the session is deleted meanwhile. */
export async function unpackInSlices<Value>(database: Database, sessionId: string, stored: string[]): Promise<Value[]> {
  const rows = new Map<string, StoredText>();
  let isWhole = true;
  async function read(hashes: string[]): Promise<void> {
    for (const batch of inBatches(hashes, HASHES_PER_SELECT)) {
      const wanted = [...new Set(batch)].filter((hash) => !rows.has(hash));
      if (wanted.length) {
        const found = await database.query((builder) => readRows(builder, sessionId, wanted));
        isWhole &&= found.size === wanted.length;
        for (const [hash, row] of found) rows.set(hash, row);
      }
      await giveWay();
    }
  }
  const packed = await mapInSlices(stored, expand);
  await read((await mapInSlices(packed, hashesIn)).flat());
  const wholes = [...rows];
  await read(pieceHashesIn(rows.values()));
  if (!isWhole && !(await database.query((builder) => hasSession(builder, sessionId)))) return [];
  const strings = new Map<string, string>();
  await mapInSlices(wholes, ([hash, row]) => strings.set(hash, textOf(row, rows)));
  const revive = reviverOf(strings);
  return mapInSlices(packed, (json) =>
    json.length > PIECE
      ? (parseInPieces(Buffer.from(json), { revive }) as Promise<Value>)
      : restore<Value>(json, strings),
  );
}

async function mapInSlices<Item, Result>(
  items: Item[],
  map: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(await map(item));
    await giveWay();
  }
  return results;
}
