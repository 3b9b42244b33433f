import { and, eq, inArray, ne } from "drizzle-orm";
import type { Transaction } from "../database";
import { collections, passages, STAGE } from "../schema/knowledge";
import { inBatches } from "../statements";

/** Indexes in `target` what `source` has indexed, with its vectors. The collections and passages are in both already. */
export async function copyPassageIndexes(
  source: Transaction,
  target: Transaction,
  toIndexed: (text: string) => string,
): Promise<void> {
  for (const { id, dimensions } of await source.select().from(collections).all()) {
    await target.passageIndex.createWords(id);
    if (dimensions) {
      for (const { passageIndex } of [source, target]) passageIndex.enableVectors();
      await target.passageIndex.createVectors(id, dimensions);
    }
    const isIndexed = and(eq(passages.collectionId, id), ne(passages.stage, STAGE.stored));
    const indexed = await source.select({ id: passages.id }).from(passages).where(isIndexed).all();
    for (const ids of inBatches(indexed.map((row) => row.id))) {
      const rows = await source.select().from(passages).where(inArray(passages.id, ids)).all();
      const texts = rows.map((row) => ({ id: row.id, text: toIndexed(row.content) }));
      await target.passageIndex.addWords(id, texts);
      if (dimensions) await target.passageIndex.addVectors(id, await source.passageIndex.readVectors(id, ids));
    }
  }
}
