"use client";

import { usePathname, useRouter } from "next/navigation";
import { useCallback } from "react";
import { toast } from "sonner";
import type { AnswerOf } from "@/lib/api/types";
import type { Outcome } from "@/lib/base/errors";
import { MAX_FILE_BYTES } from "@/lib/config/parse/limits";
import { call } from "../api/call";
import { importDatabase, isDatabase } from "../autogen-import/import-offer";
import { formatCount } from "../ui/format";
import { noteList } from "../ui/note-list";
import { mayLeave } from "../ui/use-leave-guard";

const GALLERIES = "/library/galleries";

function announce(title: string, notes: string[]): void {
  toast.success(title, {
    description: noteList(notes),
    duration: notes.length > 1 ? Number.POSITIVE_INFINITY : undefined,
  });
}

export function announceGallery({ name, outcome, notes }: AnswerOf<"addGallery">): void {
  const titles = { added: `Added ${name}`, updated: `Updated ${name}`, unchanged: `The Library already has ${name}` };
  announce(titles[outcome], notes);
}

async function upload<Answer>(file: File, send: () => Promise<Outcome<Answer>>): Promise<Answer | undefined> {
  const { value, error } =
    file.size > MAX_FILE_BYTES
      ? { value: undefined, error: { message: `${file.name} is larger than 10 MB; check that it is the right file.` } }
      : await send();
  if (error) toast.error(error.message, { duration: 20_000 });
  return value;
}

/** Each of these gives the pages on which what it has imported can be seen. */
async function importGallery(file: File): Promise<string[]> {
  const added = await upload(file, () => call("importGallery", { name: file.name }, { file }));
  if (added) announceGallery(added);
  return added ? [`${GALLERIES}/${added.id}`] : [];
}

async function importTeams(file: File): Promise<string[]> {
  if (await isDatabase(file)) return importDatabase(file).then(() => ["/"]);
  const answer = await upload(file, () => call("importTeams", { name: file.name }, { file }));
  if (!answer) return [];
  const { items, addedCount, notes, galleryId } = answer;
  const title = `Imported ${items.length > 1 ? `${formatCount(addedCount, "team")} from ` : ""}${file.name}`;
  announce(items.length && !addedCount ? `No new team in ${file.name}` : title, notes);
  return items.length ? items.map(({ id }) => `/teams/${id}`) : [`${GALLERIES}/${galleryId}`];
}

/** Imports files, then opens what they gave, or its list if they gave several. Among the galleries, it adds galleries. */
export function useImport(): (files: File[]) => Promise<void> {
  const router = useRouter();
  const wantsGalleries = usePathname().startsWith(GALLERIES);
  return useCallback(
    async (files) => {
      const places = await Promise.all(files.map(wantsGalleries ? importGallery : importTeams));
      const [first, ...others] = new Set(places.flat());
      if (!first) return;
      const list = wantsGalleries ? GALLERIES : "/";
      const place = others.length ? list : first;
      if (place === location.pathname) router.refresh();
      else if (mayLeave()) router.push(place);
    },
    [router, wantsGalleries],
  );
}
