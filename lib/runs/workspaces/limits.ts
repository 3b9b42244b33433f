import type { WorkFile } from "@/db/runs/work-files";
import { limitSetting } from "@/lib/base/limit-setting";
import { formatSize } from "@/lib/protocol/attachments";
import { MOST_FILE_BYTES } from "./index";

const SIZE_SETTING = "TEAMWRIGHT_MAX_SESSION_FILES_MB";
export const MOST_ENTRIES = 5000;
/** PostgreSQL indexes no long text. */
export const MOST_PATH_BYTES = 1000;

/** How much a session may still store. */
export class StorageQuota {
  private readonly mostBytes = limitSetting(SIZE_SETTING) * 2 ** 20;
  private bytes = this.mostBytes;
  private entries = MOST_ENTRIES;

  constructor(stored: WorkFile[]) {
    for (const { size } of stored) this.bytes -= size;
    this.entries -= stored.length;
  }

  /** Takes the room for a file or a folder, in place of `earlier`. If it does not fit, says why. */
  refusalOf({ path, size }: Pick<WorkFile, "path" | "size">, earlier?: WorkFile): string | undefined {
    const growth = size - (earlier?.size ?? 0);
    if (Buffer.byteLength(path) > MOST_PATH_BYTES) return `a path may have ${MOST_PATH_BYTES} bytes`;
    if (size > MOST_FILE_BYTES) return `a file may have ${formatSize(MOST_FILE_BYTES)}`;
    if (growth > this.bytes)
      return `a session may have ${formatSize(this.mostBytes)} of files, unless you raise ${SIZE_SETTING}`;
    if (!earlier && this.entries <= 0) return `a session may have ${MOST_ENTRIES} files and folders`;
    this.bytes -= growth;
    if (!earlier) this.entries--;
    return undefined;
  }
}
