// What a tool gave back, made fit for the journal and the model: no secret in it, and of bounded size.

import type { ToolResult } from "@/lib/engine/effects";
import { shortened } from "@/lib/engine/tools/result-size";
import type { ToolFile } from "@/lib/protocol/messages";
import { FILE_SIZE_SETTING, MAX_FILES, MEGABYTE, resultFileBytes } from "@/lib/sandbox/limits";
import type { Redactor } from "@/lib/security/redactor";
import type { ToolOutput } from "./adapter";

function withinLimits(files: ToolFile[]): ToolFile[] {
  const kept: ToolFile[] = [];
  const { each, inAll } = resultFileBytes();
  let room = inAll;
  for (const file of files) {
    const size = Buffer.byteLength(file.data, "base64");
    if (kept.length === MAX_FILES || size > Math.min(room, each)) continue;
    kept.push(file);
    room -= size;
  }
  return kept;
}

function noteOnLeftOut(files: ToolFile[]): string {
  const names = files.slice(0, 5).map(({ name }) => name.slice(0, 100));
  const more = files.length > names.length ? ` and ${files.length - names.length} more` : "";
  const { each, inAll } = resultFileBytes();
  return `[Left out: ${names.join(", ")}${more}. A result holds at most ${MAX_FILES} files, of ${each / MEGABYTE} MB each and ${inAll / MEGABYTE} MB in all (${FILE_SIZE_SETTING}).]`;
}

/** Secrets go first, so that a cut cannot leave half of one. */
export function toResult(output: ToolOutput, redactor: Redactor): ToolResult {
  const {
    content,
    isError = false,
    isFinal,
    files = [],
    exitCode,
    state,
  } = typeof output === "string" ? { content: output } : output;
  const named = files.map((file) => ({ ...file, name: redactor.text(file.name) }));
  const kept = withinLimits(named);
  const leftOut = named.filter((file) => !kept.includes(file));
  const text = shortened(redactor.text(content));
  const redacted = ({ name, mediaType, data }: ToolFile): ToolFile => ({
    name,
    mediaType: redactor.text(mediaType),
    data: redactor.bytes(Buffer.from(data, "base64")).toString("base64"),
  });
  return {
    content: leftOut.length ? `${text}\n${noteOnLeftOut(leftOut)}` : text,
    isError,
    ...(isFinal && { isFinal }),
    ...(kept.length > 0 && { files: kept.map(redacted) }),
    ...(exitCode !== undefined && { exitCode }),
    ...(state !== undefined && { state: redactor.deep(state) }),
  };
}
