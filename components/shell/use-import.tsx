"use client";

import { useRouter } from "next/navigation";
import { useCallback } from "react";
import { toast } from "sonner";
import { MAX_FILE_BYTES } from "@/lib/config/files/limits";
import { fetchOutcome } from "../ui/call-server";
import { formatCount } from "../ui/format";

interface ImportAnswer {
  items: { id: string }[];
  notes: string[];
}

async function upload(file: File): Promise<string[]> {
  const { value, error } =
    file.size > MAX_FILE_BYTES
      ? { value: undefined, error: { message: `${file.name} is larger than 10 MB; check that it is the right file.` } }
      : await fetchOutcome<ImportAnswer>(`/api/teams/import?name=${encodeURIComponent(file.name)}`, {
          method: "POST",
          body: file,
        });
  if (error) {
    toast.error(error.message, { duration: 20_000 });
    return [];
  }
  const notes = value.notes.map((note) => <li key={note}>{note}</li>);
  toast.success(
    `Imported ${value.items.length === 1 ? "" : `${formatCount(value.items.length, "team")} from `}${file.name}`,
    {
      description: notes.length > 0 && <ul className="grid max-h-64 gap-1 overflow-y-auto">{notes}</ul>,
      duration: notes.length > 1 ? Number.POSITIVE_INFINITY : undefined,
    },
  );
  return value.items.map(({ id }) => id);
}

/** Imports files, then opens the team if they gave one, and the list if they gave several. */
export function useImport(): (files: File[]) => Promise<void> {
  const router = useRouter();
  return useCallback(
    async (files) => {
      const ids = (await Promise.all(files.map(upload))).flat();
      if (ids.length === 1) router.push(`/teams/${ids[0]}`);
      if (ids.length < 2) return;
      router.push("/");
      router.refresh();
    },
    [router],
  );
}
