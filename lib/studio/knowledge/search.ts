import type { Database } from "@/db/database";
import { type CollectionRow, findCollection } from "@/db/knowledge/collections";
import { countPassages, otherModel, type PassageSearchResult, searchPassages } from "@/db/knowledge/passages";
import { messageOf } from "@/lib/base/errors";
import { coverageOf, scoreOf, termsOf } from "@/lib/memory/keywords";
import type { Found, Match, Search } from "@/lib/memory/knowledge";
import type { Embedders } from "./embedders";

/** Each index offers this many more than are wanted, since the other may reorder them. */
const SPARE = 20;
const MAX_MATCHES = 1000;
/** A query may be a whole message with its attachments. No model reads more of it than this. */
const QUERY_CHARACTERS = 4000;

interface Searching {
  database: Database;
  embedders: Embedders;
  signal: AbortSignal;
}

/** A model that cannot be had leaves the search to the words, and says so. */
async function embedQuery(
  collection: CollectionRow,
  text: string,
  { embedders, signal }: Searching,
): Promise<{ vector?: Float32Array | undefined; failure?: string | undefined }> {
  if (!collection.dimensions) return { failure: collection.failure ?? undefined };
  try {
    const embedder = await embedders.of(collection.embedding);
    const [vector] = (await embedder?.embed([text], { isUrgent: true, signal })) ?? [];
    if (vector?.length !== collection.dimensions) throw otherModel(collection);
    return { vector };
  } catch (error) {
    signal.throwIfAborted();
    return { failure: messageOf(error) };
  }
}

/** Of two that score the same, the one that the word index put first wins. */
function rank({ similarities, hits, rows }: PassageSearchResult, passageCount: number): Match[] {
  const byId = new Map(rows.map((row) => [row.id, row]));
  const matches = [...similarities].flatMap(([id, similarity]) => {
    const row = byId.get(id);
    if (!row) return [];
    const score = scoreOf(similarity, coverageOf(id, hits, passageCount));
    return { source: row.source, ...(row.page !== null && { page: row.page }), score, content: row.content };
  });
  return matches.sort((left, right) => right.score - left.score);
}

export async function search(
  { collection: name, k, threshold, ...query }: Search,
  searching: Searching,
): Promise<Found> {
  const text = query.text.slice(0, QUERY_CHARACTERS).toWellFormed();
  const { database } = searching;
  const collection = await findCollection(database, name);
  const { passages = 0, pending = 0 } = collection ? await countPassages(database, collection.id) : {};
  if (!collection || !passages) return { matches: [], isEmpty: true };
  const { vector, failure } = await embedQuery(collection, text, searching);
  const limit = Math.min(k, MAX_MATCHES) + SPARE;
  const searched = await searchPassages(database, collection, { terms: termsOf(text), vector, limit });
  const ranked = searched ? rank(searched, passages) : [];
  const matches = ranked.filter(({ score }) => score >= (threshold ?? 0)).slice(0, k);
  if (failure) return { matches, isEmpty: false, notice: `“${name}” was searched by keyword only. ${failure}` };
  const notice = `“${name}” is not fully indexed yet (${passages - pending} of ${passages} passages), so some may be missed.`;
  return { matches, isEmpty: false, ...(pending > 0 && { notice }) };
}
