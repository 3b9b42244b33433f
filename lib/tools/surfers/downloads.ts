import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import mime from "mime";
import pTimeout from "p-timeout";
import type { Download } from "playwright-core";
import { messageOf } from "@/lib/base/errors";
import { limitSetting } from "@/lib/base/limit-setting";
import { resultFileBytes, timerDelay } from "@/lib/sandbox/limits";
import type { ToolContext, ToolFile, Workspace } from "../adapter";
import { asTrusted, createFile, type NewFile } from "./folders";

const TIME_SETTING = "TEAMWRIGHT_MAX_DOWNLOAD_SECONDS";
const DEFAULT_FOLDER = "downloads";

interface Downloaded {
  source: string;
  wanted: string;
}

export interface Saved {
  note: string;
  /** For the user to open from the chat, if it is small enough. */
  files: ToolFile[];
}

async function copy({ source, wanted }: Downloaded, folder: string, workspace: Workspace): Promise<NewFile> {
  const created = await createFile(folder, wanted, workspace);
  await pipeline(createReadStream(source), created.file.createWriteStream());
  return created;
}

/**
 * Waits for a download and moves it to `folder`. A failure is a note too. Other agents read only the session's files,
 * so a plain folder gets it there even where `--trust` also puts it on the host.
 */
export async function saveDownload(
  download: Download,
  folder: string | undefined,
  { workspace, consent, onNotice }: ToolContext,
): Promise<Saved> {
  const wanted = download.suggestedFilename();
  try {
    const seconds = limitSetting(TIME_SETTING);
    const source = await pTimeout(download.path(), { milliseconds: timerDelay(seconds), message: false });
    if (!source) throw new Error(`it took more than ${seconds} s, the limit that ${TIME_SETTING} raises`);
    const { name, path } = await copy({ source, wanted }, folder || DEFAULT_FOLDER, workspace);
    const onHost = folder && asTrusted(folder, consent);
    if (onHost && onHost !== folder) onNotice(`Saved ${(await copy({ source, wanted }, onHost, workspace)).path}`);
    const data = (await stat(source)).size <= resultFileBytes().each && (await readFile(source, "base64"));
    const mediaType = mime.getType(name) ?? "application/octet-stream";
    return { note: `I downloaded '${wanted}' to ${path}.`, files: data ? [{ name, mediaType, data }] : [] };
  } catch (error) {
    return {
      note: `The download of '${wanted}' failed: ${messageOf(error).replace(/^download\.\w+: |\.$/g, "")}.`,
      files: [],
    };
  } finally {
    await download
      .cancel()
      .then(() => download.delete())
      .catch(() => {});
  }
}
