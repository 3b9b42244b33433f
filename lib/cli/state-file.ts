import { existsSync } from "node:fs";
import { access, constants, realpath, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { TeamwrightError } from "@/lib/base/errors";
import type { Json } from "@/lib/base/json";
import { limitSetting } from "@/lib/base/limit-setting";
import { writeWhole } from "@/lib/files/write-whole";
import { readJsonFile } from "./files";

const SIZE_SETTING = "TEAMWRIGHT_MAX_STATE_MB";

/** Undefined if there is no such file yet. Fails now, before a run is paid for, if it could not be written later. */
export async function readStateFile(path: string): Promise<Json | undefined> {
  await access(dirname(path), constants.W_OK).catch((cause: unknown) => {
    throw new TeamwrightError(
      "bad_request",
      `Cannot write the state in ${dirname(path)}; create that folder, or choose another --state.`,
      { cause },
    );
  });
  if (!existsSync(path)) return undefined;
  const megabytes = limitSetting(SIZE_SETTING);
  if ((await stat(path)).size <= megabytes * 2 ** 20) return readJsonFile(path, megabytes * 2 ** 20);
  const message = `${path} is larger than ${megabytes} MB; choose another --state, or raise ${SIZE_SETTING}.`;
  throw new TeamwrightError("too_large", message);
}

/** The old file stays whole until the new one is. It keeps its permissions, and a link to it stays a link. */
export async function writeStateFile(path: string, state: Json): Promise<void> {
  const old = existsSync(path) ? { path: await realpath(path), mode: (await stat(path)).mode } : undefined;
  await writeWhole(old?.path ?? path, JSON.stringify(state, null, 2), old?.mode);
}
