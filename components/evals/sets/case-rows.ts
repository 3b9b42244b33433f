// The rows of a test set's table: what the user has typed, beside what the server is known to hold.
import type { AnswerOf } from "@/lib/api/types";
import { type JsonObject, sameJson } from "@/lib/base/json";
import type { ListedCase } from "@/lib/config/evals/evaluation";
import { randomId } from "../../api/random-id";
import { BLANK, type CaseContent, contentOf, storable } from "../../cases/case-content";

export interface Row {
  /** It stays the same when the case is first stored and gets its id. */
  key: string;
  content: CaseContent;
  stored?: { id: string; content: CaseContent } | undefined;
  /** What was sent and got no answer. It is sent again as it was, because it may have arrived. */
  sent?: { content: CaseContent; idempotencyKey: string } | undefined;
  /** The state of a case that is to be stored as a copy. */
  state?: JsonObject | undefined;
  isDeleted?: boolean | undefined;
  /** What the server needs to put it back. */
  removed?: AnswerOf<"deleteCases">["deleted"][number] | undefined;
  /** Why the server refused it. It is sent again after the next edit. */
  problem?: string | undefined;
}

type Field = keyof CaseContent;

export function changedFields(from: CaseContent, to: CaseContent): Field[] {
  const fields = new Set([...Object.keys(from), ...Object.keys(to)] as Field[]);
  return [...fields].filter((field) => !sameJson(from[field], to[field]));
}

export function isUnsaved({ content, stored, sent, isDeleted, removed }: Row): boolean {
  if (sent || isDeleted) return Boolean(sent ?? stored);
  if (removed) return true;
  if (content === stored?.content) return false;
  return changedFields(storable(stored?.content ?? BLANK), storable(content)).length > 0;
}

function taking(content: CaseContent, fields: Field[], source: CaseContent): CaseContent {
  return { ...content, ...Object.fromEntries(fields.map((field) => [field, source[field]])) };
}

/**
 * The row once the server is known to hold `listed` where it held `before`. A field that the user has changed since keeps
 * their text and its old base, so that a save finds out if another has changed it too.
 */
export function following(row: Row, before: CaseContent, listed: ListedCase): Row {
  const theirs = contentOf(listed);
  const own = changedFields(storable(before), storable(row.content));
  const taken = changedFields(before, theirs).filter((field) => !own.includes(field));
  const stored = { id: listed.id, content: taking(before, taken, theirs) };
  return { ...row, stored, content: taking(row.content, taken, theirs) };
}

/** The server's list, with what is not saved yet. A row that is not in that list stays behind the one that it followed. */
export function merged(rows: Row[], cases: ListedCase[]): Row[] {
  const ids = new Set(cases.map(({ id }) => id));
  const known = new Map<string, Row>();
  const after = new Map<string | undefined, Row[]>([[undefined, []]]);
  let last: string | undefined;
  for (const row of rows) {
    if (row.stored && ids.has(row.stored.id)) {
      last = row.stored.id;
      known.set(last, row);
      after.set(last, []);
    } else if (!row.stored || (isUnsaved(row) && !row.isDeleted)) after.get(last)?.push(row);
  }
  const listed = cases.flatMap((one): Row[] => {
    const [row, content] = [known.get(one.id), contentOf(one)];
    if (!row?.stored) return [{ key: randomId(), content, stored: { id: one.id, content } }];
    const isSame = row.sent || sameJson(row.stored.content, content);
    return [isSame ? row : following(row, row.stored.content, one), ...(after.get(one.id) ?? [])];
  });
  const first = after.get(undefined) ?? [];
  return last ? [...first, ...listed] : [...listed, ...first];
}
