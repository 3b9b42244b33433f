"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import type { Outcome } from "@/lib/base/errors";
import { describeImport, type ImportReport, isSqlite } from "@/lib/protocol/import-report";
import { call } from "../api/call";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { noteList } from "../ui/note-list";

async function withReport(pending: Promise<Outcome<ImportReport>>): Promise<void> {
  const id = toast.loading("Importing from AutoGen Studio…");
  const { value, error } = await pending;
  if (error) return void toast.error(error.message, { id, duration: 20_000 });
  toast.success(describeImport(value), {
    id,
    description: noteList(value.notes),
    duration: Number.POSITIVE_INFINITY,
  });
}

export async function isDatabase(file: File): Promise<boolean> {
  return isSqlite(new Uint8Array(await file.slice(0, 16).arrayBuffer()));
}

/** Sends an AutoGen Studio database, and says what came over. */
export function importDatabase(file: File): Promise<void> {
  return withReport(call("importDatabase", { name: file.name }, { file }));
}

/** `paths` are the databases in the user's home. */
export function AutoGenImportOffer({ paths }: { paths: string[] }): ReactNode {
  const router = useRouter();
  async function importAll(): Promise<void> {
    for (const path of paths) await withReport(call("importHomeDatabase", { path }));
    router.refresh();
  }
  return (
    <Callout
      tone="info"
      actions={
        <Button variant="primary" onClick={importAll}>
          Import from AutoGen Studio
        </Button>
      }
    >
      <p className="font-medium">You have used AutoGen Studio on this machine.</p>
      <p className="text-muted">
        Bring over its teams, galleries, sessions and keys from {paths.join(" and ")}. Nothing there is changed.
      </p>
    </Callout>
  );
}
