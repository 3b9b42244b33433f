// What a run that has not begun was asked, read back from the server: its chat has no event to show yet.
import type { Outcome } from "@/lib/base/errors";
import { splitNote } from "@/lib/protocol/attachments";
import { isStructuredMessage, type Task } from "@/lib/protocol/messages";
import { imageUrl, rasterTypeOf } from "@/lib/protocol/raster";
import { structuredJson } from "@/lib/protocol/structured-content";
import { call, callForResponse } from "../api/call";

export interface Draft {
  text: string;
  files: File[];
}

function partsOf(task: Task | null) {
  return [task ?? []].flat().flatMap((message) => {
    if (typeof message === "string") return message;
    return isStructuredMessage(message) ? structuredJson(message, 2) : message.content;
  });
}

/** What was typed, and the files that were attached. */
export function messageIn(task: Task | null): ReturnType<typeof splitNote> {
  return splitNote(
    partsOf(task)
      .filter((part) => typeof part === "string")
      .join("\n\n"),
  );
}

function toFile(name: string, bytes: ArrayBuffer): File {
  return new File([bytes], name, { type: rasterTypeOf(new Uint8Array(bytes)) ?? "" });
}

/** A program may send pictures that are in no file. */
function picturesIn(task: Task | null): File[] {
  return partsOf(task)
    .filter((part) => typeof part !== "string")
    .map((image, index) => {
      const { buffer } = Uint8Array.from(atob(image.data), (letter) => letter.charCodeAt(0));
      return toFile(`image-${index + 1}.${/\/(\w+)/.exec(imageUrl(image))?.[1]}`, buffer);
    });
}

/** The run's message as it stood in the composer. `missing` names the files that are gone from the work folder. */
export async function fetchDraft(runId: string, sessionId: string): Promise<Outcome<Draft & { missing: string[] }>> {
  const { value, error } = await call("getRunTask", { id: runId });
  if (error) return { error };
  const { typed, files: listed } = messageIn(value.task);
  const files = listed.length ? [] : picturesIn(value.task);
  const missing: string[] = [];
  for (const { name } of listed) {
    const file = await callForResponse("getSessionFile", { id: sessionId, name });
    if (file.error && file.error.code !== "not_found") return { error: file.error };
    const bytes = await file.value?.arrayBuffer().catch(() => undefined);
    if (bytes) files.push(toFile(name, bytes));
    else missing.push(name);
  }
  return { value: { text: typed, files, missing } };
}
