import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Database } from "@/db/database";
import { type DatabaseAddress, openDatabase } from "@/db/open";
import { sweepScratch } from "@/lib/files/scratch";
import { createAppdir, databaseAddress } from "./locations";

/** A SQLite file's folder is made if it is missing. */
export function openInFolder(address: DatabaseAddress): Promise<Database> {
  if (address.file) createAppdir(dirname(address.file));
  return openDatabase(address);
}

export function openStudioDatabase(options: { appdir: string; databaseUri?: string | undefined }): Promise<Database> {
  const address = databaseAddress(options.appdir, options.databaseUri);
  createAppdir(options.appdir);
  // What a killed process was writing may be large, or hold keys.
  const inside = ["", "uploads", "backups", "servers"].map((name) => join(options.appdir, name));
  for (const folder of [tmpdir(), ...inside]) sweepScratch(folder);
  return openInFolder(address);
}
