// Each studio server records its port in the data folder, so that other processes, such as `teamwright mcp`, know it.

import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { ignoreMissing } from "@/lib/base/errors";
import { parseJson } from "@/lib/base/json";
import { isRunning } from "@/lib/files/scratch";
import { writeWhole } from "@/lib/files/write-whole";
import type { OwnAddress, StudioServer } from "@/lib/security/outbound/guard";

const recordSchema = z.object({
  pid: z.int().positive(),
  port: z.int(),
  publicUrl: z
    .url()
    .transform((text) => new URL(text))
    .optional(),
});

const folderIn = (appdir: string): string => join(appdir, "servers");

/** Returns the function that removes the record. A process without a port records nothing. */
export async function recordServer(appdir: string, address: OwnAddress | undefined): Promise<() => Promise<void>> {
  if (address?.port === undefined) return async () => {};
  const file = join(folderIn(appdir), `${address.port}.json`);
  await mkdir(folderIn(appdir), { recursive: true });
  await writeWhole(file, JSON.stringify({ pid: process.pid, ...address }));
  return () => rm(file, { force: true });
}

/** Leaves out a record that a crashed server left behind. */
export async function recordedServers(appdir: string): Promise<StudioServer[]> {
  const folder = folderIn(appdir);
  const names = (await readdir(folder).catch(ignoreMissing)) ?? [];
  const records = names.filter((name) => name.endsWith(".json"));
  const texts = await Promise.all(records.map((name) => readFile(join(folder, name), "utf8").catch(ignoreMissing)));
  return texts
    .flatMap((text) => recordSchema.safeParse(parseJson(text ?? "")).data ?? [])
    .filter(({ pid }) => isRunning(pid));
}
