"use server";

import { z } from "zod";
import { parse } from "@/lib/api/request";
import type { Outcome } from "@/lib/base/errors";
import { studio } from "@/lib/studio/current";
import { attempt } from "./attempt";

const text = z.string();

export async function deleteSource(collection: string, sourceId: string): Promise<Outcome<void>> {
  return attempt(() => studio().knowledge.deleteSource(parse(text, collection), parse(text, sourceId)));
}

/** `null` deletes it. */
export async function changePassage(collection: string, id: number, content: string | null): Promise<Outcome<void>> {
  return attempt(() =>
    studio().knowledge.changePassage(parse(text, collection), parse(z.int(), id), parse(text.nullable(), content)),
  );
}
